"""How the rules run the package's functions. docs/guides/extending.md follows a job through these modules."""
