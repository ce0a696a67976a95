"""Turns a stored plan into its pages: a route sheet for each team, and the manager's report."""

from templates.file_names import ALL_TEAMS, CHANGED_TEAMS, REPORT, SIMULATION
from templates.rendering import check_style, render_day, render_seasons
from templates.style import Style, StyleError
from templates.wording.calls import calls_in_english

__all__ = [
    "ALL_TEAMS",
    "CHANGED_TEAMS",
    "REPORT",
    "SIMULATION",
    "Style",
    "StyleError",
    "calls_in_english",
    "check_style",
    "render_day",
    "render_seasons",
]
