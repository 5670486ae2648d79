# The functions of ../waveforms.smk. They use its constants.


def material_kinds(wildcards):
    return choice.kinds_of(config, DESIGN, MATERIAL_FOLDERS[wildcards.material])


def refits_heard(wildcards):
    """The few mixtures of an extra material may not reach every replicate."""
    if MATERIAL_FOLDERS[wildcards.material].is_extra:
        return min(WAVEFORMS["refits"], WAVEFORMS["trials"]["varied"] - 1)
    return WAVEFORMS["refits"]


def material_tables(materials, *makers):
    """Each output of these rules, by its name, for these materials."""
    folders = [material.folder for material in materials]
    return {name: expand(path, material=folders) for maker in makers for name, path in maker.output.items()}
