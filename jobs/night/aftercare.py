"""Makes the backup and calls the heartbeat after a good night. Neither can fail the night."""

from datetime import date, timedelta

from jobs.alerts.heartbeat import beat
from jobs.alerts.outbox import Message
from jobs.database.backups.nightly import keep_a_backup
from jobs.night.run_times import latest_day_due, run_moment
from jobs.office import Office
from jobs.runtime import log
from jobs.runtime.clock import now
from jobs.runtime.failures import explained
from models.database.locks import reading
from models.queries.runs import has_scheduled_runs, scheduled_statuses

_SCHEDULER_IN_USE_FOR = timedelta(30)  # after its last run; a company may have gone over to cron


def back_up(office: Office, day: date) -> None:
    if not office.settings.keep_backups:
        return
    try:
        log.info("backup_written", f"Backed up to {keep_a_backup(office.engine, office.settings, day)}.")
    except Exception as error:
        body = f"{explained(error)}\nThe night itself went well. Mend that, and the next one makes a backup."
        office.announce(Message("backup_failed", str(day), "The nightly backup failed", body))
        office.send_alerts()


def call_the_heartbeat(office: Office, is_scheduled: bool) -> None:
    """Tells the monitor that all is well, unless this is a plan by hand and the scheduler seems dead."""
    settings = office.settings
    if settings.heartbeat_url and not is_scheduled:
        day = latest_day_due(now(), settings)
        with reading(office.engine) as session:
            is_in_use = has_scheduled_runs(session, since=now() - _SCHEDULER_IN_USE_FOR)
            statuses = scheduled_statuses(session, day, run_moment(day, settings))
        if is_in_use and not {"succeeded", "skipped"} & set(statuses):
            news = f"The scheduler has not run its night for {day}, so the heartbeat is not called."
            log.warning("heartbeat_withheld", f"{news} Check `crewroute run`.", date=day)
            return
    beat(settings)
