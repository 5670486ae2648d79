"""The `sparse-hearing` command."""
