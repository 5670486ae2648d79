# The functions of ../predictions.smk. They use its constants.


def patch_sounds(ensemble):
    return sounds(config, PATCH_DESIGN.ensembles[ensemble].kinds, PATCH_SPECTROGRAM["rate_hz"], PATCH_REACH)


def short_example_players(wildcards):
    if NO_FLUTES:
        sys.exit(f"error: {NO_FLUTES}")
    return flutes_and_cello(DESIGN)


def declarations_of(wildcards):
    """The claims of an experiment that hears the ensembles take the design, or the names of the sounds."""
    function = f"predictions.claims.{wildcards.experiment}.claims"
    offered = {"settings": PREDICTIONS, "design": DESIGN.model_dump(), "heard": MASKING_HEARD}
    return step(function, **{name: offered[name] for name in arguments(function)})


def measures_of(wildcards):
    tables = [f"<results>/predictions/{wildcards.experiment}/measures.parquet"]
    if wildcards.experiment in REPLICATED_EXPERIMENTS:
        tables.append(rules.patch_refits.output.measures)
    if wildcards.experiment == "recorded" and config["recordings"]:
        tables.append(rules.recorded_rival.output.measures)
    return tables
