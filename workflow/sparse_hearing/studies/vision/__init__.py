"""Olshausen and Field 1997: a sparse code of natural images, probed as a physiologist would."""
