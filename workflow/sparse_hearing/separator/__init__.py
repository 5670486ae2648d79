"""Separation of real waveforms: the thesis’s tagged dictionary, taken further. docs/studies/waveforms.md"""

MAX_SOURCES = 6
