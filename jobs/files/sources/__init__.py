"""Finds the files and sheets to read, and the table and mapping of each."""
