"""The second stage: the models that split a block of sound, and the choice of one. It starts in build.py."""
