"""Alerts wait in the database, so that each is sent once and a failed one is tried again."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import Engine
from sqlalchemy.exc import DBAPIError, NoResultFound
from sqlmodel import Session

from jobs.runtime import log
from jobs.runtime.clock import now
from jobs.runtime.failures import bug_in, explained
from jobs.runtime.text import harmless
from jobs.settings import Settings
from models.queries.alerts import add_alert, editing_alert, unsent_subjects
from models.tables import Alert

if TYPE_CHECKING:
    from jobs.alerts.targets import Target

WORTH_SENDING_FOR = timedelta(hours=24)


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


class Outbox:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._unstored: dict[str, Alert] = {}  # raised while the database was down

    def add(self, engine: Engine | None, message: Message, quietly: bool = False) -> None:
        """Keep it for sending and, unless quietly, log it. What has been said before is dropped."""
        if message.subject in self._unstored:
            return
        alert = Alert(
            subject=message.subject,
            title=" ".join(f"{self._settings.company or 'Crewroute'}: {message.title}".split()),
            body=harmless(log.redacted(message.body)),
            attachment=str(message.attachment) if message.attachment else None,
            raised_at=now(),
        )
        is_new = _store(engine, alert)
        if is_new is None:
            self._unstored[alert.subject] = alert
        if is_new is not False and not quietly:
            log.warning(message.event, f"{message.title}.\n{message.body}")

    def flush(self, engine: Engine | None) -> None:
        try:
            for alert in list(self._unstored.values()):
                if _store(engine, alert) is None:
                    self._send_unstored(alert)
                else:
                    del self._unstored[alert.subject]
            if engine and self._settings.alert_urls:
                self._send_stored(engine)
        except Exception as error:
            log.error("alert_failed", f"Could not send the alerts. {explained(error)}", bug_in(error))

    # Apprise is slow to load, and most commands send nothing, so these two import it late.
    @cached_property
    def _targets(self) -> list["Target"]:
        from jobs.alerts.targets import targets_of

        return targets_of(self._settings)

    def _send(self, editing: Callable[[], AbstractContextManager[Alert]]) -> None:
        from jobs.alerts.delivery import deliver

        deliver(editing, self._targets)

    def _send_unstored(self, alert: Alert) -> None:
        self._send(lambda: nullcontext(alert))

    def _send_stored(self, engine: Engine) -> None:
        with Session(engine) as session:
            subjects = unsent_subjects(session, now() - WORTH_SENDING_FOR)
        for subject in subjects:
            with suppress(NoResultFound):  # deleted meanwhile, as by a restore
                self._send(partial(editing_alert, engine, subject))


def _store(engine: Engine | None, alert: Alert) -> bool | None:
    """Whether it is new; None if the database is down."""
    if engine is None:
        return None
    try:
        with Session(engine) as session, session.begin():
            return add_alert(session, alert)
    except DBAPIError:
        return None
