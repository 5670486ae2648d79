"""Figs 1 to 6 of Sheikh et al."""
