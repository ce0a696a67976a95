"""Turns a source's header and rows into records of typed values."""
