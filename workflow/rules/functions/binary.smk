# The functions of ../binary.smk. They use its constants.


def noted_as_narrow():
    """The kinds that got a note before any job started, for the sampling rate of their files."""
    if "checks" not in MASKING_SOUNDS:
        return []
    paths = {name: kind.path for name, kind in MASKING_KINDS.items()}
    return step("io.reach.narrow_kinds", paths=paths, top_hz=MASKING_REACH.top_hz)
