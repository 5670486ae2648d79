"""The model as one class, `Population`: from sounds to neurons, their rates and their files."""
