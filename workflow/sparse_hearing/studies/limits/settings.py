"""The `limits` section of config.yaml. The docstring under a key is its comment there."""

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.config.schema import Count, Many, Positive, Section, Several

# The thesis's semitones go on to 15 kHz here. Its own spectrogram is the first 75 bands.
WIDE_SPECTROGRAM = SpectrogramSettings(rate_hz=32000, bands=98, hop_ms=10)


class Settings(Section):
    """past the thesis: when its recipe works (docs/studies/separation.md)"""

    refits: Several = 5
    max_source_s: Positive = 30
    """of each source, within the max_source_s above"""
    train: Many = 1500
    """frames of each source"""
    atoms: Count = 15
    """of each source"""
    iterations: Count = 300
    """of NMF"""
    mixtures: Many = 30
    """in each condition"""
    tuning: Several = 8
    """mixtures that choose the noise level"""
