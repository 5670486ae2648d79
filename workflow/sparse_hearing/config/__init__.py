"""The settings of a run. Each study defines its own section, in its folder."""
