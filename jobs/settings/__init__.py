"""The settings: their fields, their file, and the `[import]` table."""

from jobs.settings.fields import Effect, Settings

__all__ = ["Effect", "Settings"]
