"""Figs 2.1 and 2.7 to 2.17 of the thesis, and Hromádka’s Fig S1."""
