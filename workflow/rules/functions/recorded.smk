# The functions of ../recorded.smk. They use its constants.


def l1_sounds():
    if L1["sounds"] is None:
        return MASKING_SOUNDS
    kind = Kind(label="sounds", path=L1["sounds"], key="predictions.l1.sounds", single_notes=False)
    reach = Reach("predictions.encoding", min(HEARING["high_hz"], RECORDED_RATE_HZ / 2), refuse=False)
    return sounds(config, {kind.label: kind}, RECORDED_RATE_HZ, reach)


def planned_stimuli():
    """What the plan plays, and that in words."""
    if folder := config["stimuli"]:
        call = reading(
            [(audio_files, folder)],
            "predictions.plan.stimuli.from_folder",
            folder=folder,
            rate_hz=RECORDED_RATE_HZ,
        )
        return call, f"the stimuli in {folder}"
    if config["recordings"]:
        recorded = recordings(config, rate_hz=RECORDED_RATE_HZ)
        return (
            step("predictions.plan.stimuli.from_recordings", recordings=recorded),
            "the recordings' stimuli",
        )
    call = reading(
        [(audio_files, CORPUS / name) for name in PLAN_SOURCES],
        "predictions.plan.stimuli.bundled",
        seconds=PLAN["clip_s"],
        rate_hz=RECORDED_RATE_HZ,
    )
    return call, "twenty bundled clips of animals and instruments"
