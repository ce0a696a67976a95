"""One night's job. `run.py` reads top to bottom; each of its steps has a module here."""
