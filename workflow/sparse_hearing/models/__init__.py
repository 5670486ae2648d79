"""The papers' models: arrays in, arrays out."""
