"""Says which day is planned when."""

from datetime import date, datetime, time, timedelta

from jobs.runtime.wall_clock import moment, seconds_of
from jobs.settings import Settings

A_DAY = timedelta(days=1)


def plans_the_same_day(settings: Settings) -> bool:
    return settings.run_at < time(12)


def run_moment(day: date, settings: Settings) -> datetime:
    """Returns when `day` is planned. There is one such moment on the nights of a clock change too."""
    run_day = day if plans_the_same_day(settings) else day - A_DAY
    return moment(run_day, seconds_of(settings.run_at), settings.zone)


def latest_day_due(instant: datetime, settings: Settings) -> date:
    """Returns the day of the last run that should have started by then."""
    day = instant.astimezone(settings.zone).date() + A_DAY
    while run_moment(day, settings) > instant:
        day -= A_DAY
    return day


def next_run(instant: datetime, settings: Settings) -> datetime:
    return run_moment(latest_day_due(instant, settings) + A_DAY, settings)
