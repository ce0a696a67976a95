"""What the settings say about the road server."""

import hashlib
from dataclasses import dataclass, field
from urllib.parse import urlsplit


@dataclass(frozen=True)
class RoadServer:
    url: str = field(repr=False)  # may hold a password
    max_age_days: int
    max_snap_metres: float
    table_size: int

    @property
    def address(self) -> str:
        """Host and port alone, since a secret may stand in any other part."""
        return urlsplit(self.url).netloc.rpartition("@")[2]

    @property
    def digest(self) -> str:
        """Tells its answers from another server's. A new password does not change it."""
        return hashlib.sha256((self.address + urlsplit(self.url).path.rstrip("/")).encode()).hexdigest()[:16]
