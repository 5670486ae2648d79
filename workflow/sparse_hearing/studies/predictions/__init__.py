"""Sections 2.4, 2.5 and 2.A of the thesis, and Hromádka’s Text S1: what sparse codes predict of neurons."""
