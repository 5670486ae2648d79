"""Our own separator of real waveforms: the thesis’s tagged dictionary, taken further. docs/studies/waveforms.md

Start at pipeline.py. A mixture passes once through three stages, none of which imports another:

    locate/     Request → Scene    how many sources there are, and where
    models/     Scene → Plan       the choice of a model, and the models
    stream.py   Plan → sounds      block by block, in bounded memory

The other modules hold what the stages share.
"""

MAX_SOURCES = 6
