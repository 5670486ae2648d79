# The functions of ../waveforms.smk. They use its constants.


def material_kinds(wildcards):
    return choice.kinds_of(config, DESIGN, MATERIAL_FOLDERS[wildcards.material])


def material_tables(materials, *makers):
    """Each output of these rules, by its name, for these materials."""
    folders = [material.folder for material in materials]
    return {name: expand(path, material=folders) for maker in makers for name, path in maker.output.items()}
