"""The responses of a `Population` to the user's stimuli. It has no claims."""
