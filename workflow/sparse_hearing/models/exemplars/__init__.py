"""Our recipe: whole spectra of the training sounds as atoms, by the thousand, in a non-negative code."""
