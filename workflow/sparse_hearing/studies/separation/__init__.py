"""Sections 2.2 and 2.3 of the thesis: three sounds, one ear."""
