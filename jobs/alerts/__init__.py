"""Tells people and monitors. Nothing here ever fails a night."""
