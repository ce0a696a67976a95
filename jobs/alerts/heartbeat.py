"""Tells an outside monitor that the night went well."""

import httpx

from jobs.runtime import log
from jobs.settings import Settings

_PATIENCE_SECONDS = 10


def beat(settings: Settings) -> None:
    if not settings.heartbeat_url:
        return
    try:
        answer = httpx.get(
            settings.heartbeat_url.get_secret_value(), timeout=_PATIENCE_SECONDS, follow_redirects=True
        )
        trouble = None if answer.is_success else f"HTTP {answer.status_code}"
    except Exception as error:
        trouble = type(error).__name__  # its text may hold the URL's token
    if trouble:
        log.warning("heartbeat_failed", f"The heartbeat URL could not be called: {trouble}.")
    else:
        log.info("heartbeat_sent", "Called the heartbeat URL.")
