"""Failures whose message is all that a person needs, so no traceback is shown."""


class InputError(Exception):
    """A mistake in files, settings or usage. Exit status 2."""


class JobError(Exception):
    """The job was sound but could not be done. Exit status 1."""
