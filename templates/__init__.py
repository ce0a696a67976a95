"""Turns a stored plan into its pages: a route sheet for each team, and the manager's report."""

from templates.file_names import ALL_TEAMS, REPORT
from templates.rendering import check_style, render_day
from templates.style import Style, StyleError

__all__ = ["ALL_TEAMS", "REPORT", "Style", "StyleError", "check_style", "render_day"]
