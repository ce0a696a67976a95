"""One night's job. `jobs.night.night` reads top to bottom; each of its steps has a module here."""
