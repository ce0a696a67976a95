"""One module for each command that is not the night itself. `jobs.cli` reads their flags and prints."""
