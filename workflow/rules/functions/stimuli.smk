# The functions of ../stimuli.smk. They use its constants.


def population_head():
    if not POPULATION.head:
        return None
    hrtf = head(config, reach=POPULATION_REACH)
    if POPULATION.azimuths is None and POPULATION.elevations is None:
        return hrtf
    check = step(
        "io.reach.check_directions", hrtf=hrtf, key="population", **POPULATION.directions()._asdict()
    )
    return checked(hrtf, check)


def stimulus_names(wildcards):
    if not STIMULI:
        sys.exit("error: config: stimuli: name a folder of sounds, as in --config stimuli=my_sounds")
    return list(STIMULI)


def stimulus_file(wildcards):
    if wildcards.stimulus not in stimulus_names(wildcards):
        sys.exit(f"error: no stimulus is named {wildcards.stimulus}; there are {', '.join(STIMULI)}")
    file = str(STIMULI[wildcards.stimulus])
    return reading([(audio_files, file)], "io.files.as_path", name=file)
