"""Reads and writes the input tables in the database."""
