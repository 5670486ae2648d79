"""What the thesis (2.4, 2.5, 2.A), the short paper and Hromádka et al. claim, with a module for each experiment."""
