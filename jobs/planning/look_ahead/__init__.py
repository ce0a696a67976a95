"""Chooses a day's work by planning it together with the days after it."""
