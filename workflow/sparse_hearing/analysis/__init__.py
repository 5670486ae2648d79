"""Measures of codes, fields and estimates."""
