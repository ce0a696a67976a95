"""The problem, the plan and the options, as plain data."""
