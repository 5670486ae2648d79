"""Learn, mix and separate a user's own sounds: the commands as functions. docs/guides/separating.md has their use."""
