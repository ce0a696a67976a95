"""Legs that the road server has already given."""
