"""Sounds and pictures as the models see them."""
