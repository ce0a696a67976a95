"""Turns checked routes into the rows that are stored and printed."""
