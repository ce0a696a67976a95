"""Compiled code that every method shares. The rules of a route are in `timing.py`."""
