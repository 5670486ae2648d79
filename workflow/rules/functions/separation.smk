# The functions of ../separation.smk. They use its constants.


def example_kinds():
    if NO_EXAMPLE:
        sys.exit(f"error: {NO_EXAMPLE}")
    return {kind: DESIGN.players[kind] for kind in DESIGN.cast("trumpet", "harp")}


def if_example(**tables):
    """Inputs that exist only if the design has the example's players."""
    return {} if NO_EXAMPLE else tables


def swept_head():
    """What the user asked of the sweep is checked against the head, before any job starts."""
    hrtf = head(config, reach=SPECTROGRAM_REACH)
    if SWEEP["axis"] is None and SWEEP["angles_deg"] is None:
        return hrtf
    check = step(
        "separation.placements.check_angles",
        hrtf=hrtf,
        settings=SWEEP,
        sources=SOURCE_COUNT,
        has_example=not NO_EXAMPLE,
    )
    return checked(hrtf, check)
