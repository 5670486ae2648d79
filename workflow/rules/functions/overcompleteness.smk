# The functions of ../overcompleteness.smk. They use its constants.


def sounds_of_every_ensemble():
    rate_hz = OVERCOMPLETENESS["rate_hz"]
    tables = {name: sounds(config, kinds, rate_hz, FINE_REACH) for name, kinds in ENSEMBLES.items()}
    return step("overcompleteness.material.by_ensemble", names=list(tables), **numbered(tables.values()))


def numbered(tables):
    """A user's name for an ensemble could be that of an argument."""
    return {f"sounds_{number}": table for number, table in enumerate(tables)}


def overcompleteness_settings(*keys):
    """These and the shared ones, so that a change to another experiment's does not run this one again."""
    return {key: OVERCOMPLETENESS[key] for key in ("rate_hz", "seconds", "refits", "test_recordings", *keys)}


def head_with_the_angles():
    hrtf = head(config, reach=FINE_REACH)
    if SWEPT_ANGLES["axis"] is None and SWEPT_ANGLES["angles_deg"] is None:
        return hrtf
    check = step(
        "separation.placements.check_angles", hrtf=hrtf, settings=SWEPT_ANGLES, sources=SWEPT_SOURCES
    )
    return checked(hrtf, check)
