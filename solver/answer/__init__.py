"""Turns a search's routes into clock times and reasons."""
