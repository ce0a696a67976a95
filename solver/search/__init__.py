"""The three methods, and the budget that they spend."""
