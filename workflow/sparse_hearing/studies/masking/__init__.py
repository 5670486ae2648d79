"""Sheikh et al. 2019: receptive fields from a model in which sounds mask one another."""
