"""Picks one day's teams and work out of a snapshot."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from jobs.planning.calendar import Calendar, Crew, Needs, tags
from jobs.runtime.wall_clock import moment
from jobs.settings import Settings
from models.snapshot import History, Snapshot
from models.tables import Intervention, Operation, Site


@dataclass(frozen=True)
class Work:
    """An open intervention, with all that it refers to."""

    intervention: Intervention
    operation: Operation
    site: Site
    needs: Needs
    history: History
    is_due: bool

    @property
    def code(self) -> str:
        return self.intervention.code

    @property
    def priority(self) -> str:
        return self.intervention.priority

    @property
    def is_urgent(self) -> bool:
        return self.priority == "urgent"

    @property
    def minutes(self) -> float | None:
        return self.operation.minutes if self.intervention.minutes is None else self.intervention.minutes


@dataclass(frozen=True)
class Day:
    date: date
    snapshot: Snapshot
    settings: Settings
    now: datetime

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.snapshot, self.settings)

    @cached_property
    def crews(self) -> list[Crew]:
        return self.calendar.crews(self.date)

    @cached_property
    def sites(self) -> dict[str, Site]:
        return {site.code: site for site in self.snapshot.sites}

    @cached_property
    def bases(self) -> set[str]:
        """The sites where its teams start or end."""
        return {site for crew in self.crews for site in (crew.team.start_site, crew.end_site)}

    @cached_property
    def first_shift(self) -> datetime | None:
        return self.calendar.first_shift(self.date)

    @property
    def has_begun(self) -> bool:
        """By the sheets that teams hold, if there are any."""
        standing = self.snapshot.standing
        begins_at = standing.plan.begins_at if standing else self.first_shift
        return begins_at is not None and begins_at <= self.now

    @cached_property
    def ready_work(self) -> list[Work]:
        """The open interventions whose dates have come, whoever holds them."""
        operations = {operation.code: operation for operation in self.snapshot.operations}
        return [
            self._work(each, operations[each.operation])
            for each in sorted(self.snapshot.interventions, key=lambda each: each.code)
            if each.status == "open"
            and max(each.earliest_date or date.min, each.appointment_date or date.min) <= self.date
        ]

    @cached_property
    def candidates(self) -> list[Work]:
        elsewhere = {code for code, hold in self.snapshot.holds.items() if hold.plan_date != self.date}
        return [work for work in self.ready_work if work.code not in elsewhere]

    @cached_property
    def given_legs(self) -> list[tuple[str, str, float, float]]:
        """The rows of `travel` between its bases and its candidates' sites, in order."""
        sites = self.bases | {work.site.code for work in self.candidates}
        travel = (leg for leg in self.snapshot.travel if leg.from_site in sites and leg.to_site in sites)
        return sorted((leg.from_site, leg.to_site, leg.km, leg.minutes) for leg in travel)

    def moment(self, seconds: int) -> datetime:
        return moment(self.date, seconds, self.settings.zone)

    def _work(self, intervention: Intervention, operation: Operation) -> Work:
        site = self.sites[intervention.site]
        needs = Needs(tags(operation.skills), tags(site.access), intervention.team)
        history = self.snapshot.history.get(intervention.code, History())
        is_due = intervention.priority == "routine" and (
            intervention.appointment_date == self.date
            or history.times_postponed >= self.settings.max_postponements
            or self._is_last_chance(intervention, needs)
        )
        return Work(intervention, operation, site, needs, history, is_due)

    def _is_last_chance(self, intervention: Intervention, needs: Needs) -> bool:
        if intervention.due_date is None:
            return False
        # Work that no team will be able to do goes by the company's days, or it would be due for months.
        next_chance = self.calendar.next_working_day(self.date, needs)
        if next_chance is None and not any(needs.are_met_by(crew.capability) for crew in self.crews):
            next_chance = self.calendar.next_working_day(self.date)
        return next_chance is None or intervention.due_date < next_chance
