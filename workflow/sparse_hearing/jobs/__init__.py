"""How the rules run the package's functions, and what a run says at its end."""
