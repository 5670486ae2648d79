"""The first stage: how many sources a recording has, and where. It starts in sources.py."""
