"""How many neurons and trials does it take to tell a sparse code from a dense one? None of this is in the papers."""
