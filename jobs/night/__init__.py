"""Does one night's job. `run.py` reads from top to bottom."""
