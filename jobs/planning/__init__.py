"""Turns a snapshot, settings, a moment and legs into a checked plan's rows.

It is pure: it has no database, clock, log or terminal.
"""
