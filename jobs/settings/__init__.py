"""The settings: their fields, their file, and the `[import]` table."""

from jobs.settings.fields import Settings

__all__ = ["Settings"]
