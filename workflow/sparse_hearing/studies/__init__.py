"""One module for each experiment: tables in, tables and claims out."""
