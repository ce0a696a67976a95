"""The `[import]` table of the settings."""

from pydantic import BaseModel, ConfigDict


class ImportOptions(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)
