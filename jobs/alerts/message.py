from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Message:
    event: str  # its name in the log
    about: str  # with the event, tells one alert from another: a repeat is not sent
    title: str
    body: str
    attachment: Path | None = None

    @property
    def subject(self) -> str:
        return f"{self.event} {self.about}"
