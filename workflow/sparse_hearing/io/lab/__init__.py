"""The forms in which labs store spikes, and the steps from each to presentations. docs/guides/recordings.md."""
