"""One night's job. `jobs.night.run` reads top to bottom; each of its steps has a module here."""
