"""A snapshot, settings, a moment and legs go in, and a checked plan's rows come out.

It is pure: it has no database, clock, log or terminal.
"""
