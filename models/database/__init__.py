"""Opens, locks and migrates the database."""
