"""Picks a day's teams and work out of a snapshot, and decides the work's terms."""
