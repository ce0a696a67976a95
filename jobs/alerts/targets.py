"""The places in `alert_urls`, reached through Apprise."""

from pathlib import Path

import apprise

from jobs.runtime import log
from jobs.runtime.errors import InputError
from jobs.settings import Settings
from models.tables import Alert

_PATIENCE_SECONDS = 30


def check_targets(settings: Settings) -> None:
    for place, url in enumerate(settings.alert_urls, 1):
        if not apprise.Apprise().add(url.get_secret_value()):
            raise InputError(
                f"The setting alert_urls: Apprise does not accept URL number {place}. "
                "Write it as Apprise's docs show, such as mailtos://user:password@example.com."
            )


def send(alert: Alert, settings: Settings) -> bool:
    """Try each target that does not have it yet, and note those that get it. True if all have it."""
    for place, url in enumerate(settings.alert_urls, 1):
        if str(place) in alert.sent_to:
            continue
        if _notify(url.get_secret_value(), alert):
            alert.sent_to = [*alert.sent_to, str(place)]
            log.info("alert_sent", f'Sent "{alert.title}" to alert URL number {place}.')
        else:
            log.warning("alert_failed", f'Could not send "{alert.title}" to alert URL number {place}.')
    return all(str(place) in alert.sent_to for place in range(1, len(settings.alert_urls) + 1))


def _notify(url: str, alert: Alert) -> bool:
    target = apprise.Apprise(url)
    # Apprise sends nothing at all if the file is gone.
    attachment = alert.attachment if alert.attachment and Path(alert.attachment).is_file() else None
    return bool(
        target.notify(
            title=alert.title,
            body=alert.body,
            body_format=apprise.NotifyFormat.TEXT,  # so that it is escaped for targets that take markup
            attach=Path(attachment).as_uri() if attachment else None,
            timeout=_PATIENCE_SECONDS,
        )
    )
