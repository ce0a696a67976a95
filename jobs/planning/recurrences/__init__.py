"""Turns recurrences into interventions."""
