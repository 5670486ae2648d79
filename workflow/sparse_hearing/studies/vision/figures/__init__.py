"""Figs 6 to 11 of Olshausen and Field."""
