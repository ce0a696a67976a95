"""Tells what has changed, in the input or on the sheets."""
