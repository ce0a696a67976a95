class DatabaseUnavailableError(Exception):
    """The database cannot be started, reached or used. The message says why, and holds no password."""
