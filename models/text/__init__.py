"""Reads the words that both the import and planning meet."""
