"""Writes tables for people: as CSV, and as the starter files."""
