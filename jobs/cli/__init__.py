"""Reads flags and prints results. A command imports its operation only when it runs, so `--help` is quick."""
