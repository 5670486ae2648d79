"""Separation of real waveforms: the thesis’s tagged dictionary, taken further. docs/waveforms.md has the method."""

MAX_SOURCES = 6
