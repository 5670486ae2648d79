"""Learn, mix and separate a user's own sounds: the commands as functions. docs/commands.md has their use."""
