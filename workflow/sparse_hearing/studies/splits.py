"""Recordings shared out between training, tuning and test, so that no sample is in two of them."""

import numpy as np
import pandas as pd

from sparse_hearing.seeds import generator

# Dealt in turn, this gives 60%, 10% and 30%, and each split has a piece as soon as there are three.
DEAL = ["train", "test", "tune", "train", "train", "test", "train", "train", "test", "train"]
BLOCK_S = 0.5


def in_blocks(recordings: pd.DataFrame, block_s: float = BLOCK_S) -> pd.DataFrame:
    """Each recording cut into blocks. A remainder of half a block or less is dropped, unless it is all there is."""
    size = int(block_s * recordings.rate_hz.iloc[0])
    blocks = []
    for recording in recordings.to_dict("records"):
        samples = recording["samples"]
        for start in range(0, max(len(samples) - size // 2, 1), size):
            start_s = recording.get("start_s", 0) + start / recording["rate_hz"]
            block = {"start_s": start_s, "samples": samples[start : start + size]}
            blocks.append(recording | block)
    return pd.DataFrame(blocks)


def has_single_notes(sounds: pd.DataFrame) -> bool:
    """Then a held-out recording would be a note that training never heard, which the thesis does not test."""
    return bool(np.any(sounds.get("single_note", False)))


def split_sounds(
    sounds: pd.DataFrame, by_recording: bool, seed: int, block_s: float = BLOCK_S
) -> pd.DataFrame:
    """Pieces of sound with `split`, `start_s`, and the `unit` over which intervals are taken.

    Single notes (`by_recording` false), and sources with fewer than ten recordings, are cut into blocks.
    """
    parts = []
    for source, recordings in sounds.groupby("source", sort=False):
        has_many = len(recordings) >= len(DEAL)
        kept_whole = by_recording and has_many
        pieces = recordings.assign(start_s=0.0) if kept_whole else in_blocks(recordings, block_s)
        unit = pieces.source + "/" + pieces.recording
        if not has_many:  # too few recordings for an interval, so each block is a unit
            unit = unit + "@" + pieces.start_s.astype(str)
        turn = generator(seed, "split", source).permutation(len(pieces))
        parts.append(pieces.assign(unit=unit, split=np.array(DEAL)[turn % len(DEAL)]))
    return pd.concat(parts, ignore_index=True)
