"""Does the sparse code predict recorded neurons? None of this is in the papers."""
