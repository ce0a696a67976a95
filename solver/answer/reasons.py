"""Why an intervention was left out, and what would help."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain

import numpy as np

from solver.answer.advice import Adviser
from solver.answer.remedies import Remedies
from solver.answer.sentences import Facts, Said, explanation
from solver.answer.timetable import lay_out
from solver.kernels.arrays import DayArrays, Table
from solver.kernels.insertion import NOWHERE, pays
from solver.kernels.routes import Routes
from solver.kernels.trips import lone_trips
from solver.model.plan import Explanation, Reason
from solver.model.problem import Capability, Intervention, Problem

MOST_TEAMS_NAMED = 5
FAR_SECONDS = 4 * 3600  # of driving one way: a site so far from every team is probably misplaced


class Explainer:
    """Gives the first true reason, and the first change that would make room."""

    def __init__(self, problem: Problem, day: DayArrays, routes: Routes, orders: list[list[int]]) -> None:
        self._problem, self._day, self._routes, self._orders = problem, day, routes, orders
        company = {team.code: team for team in (*problem.teams, *(problem.company or ()))}
        self._company = [company[code] for code in sorted(company)]
        self._at_work = [team for team in problem.teams if not team.under_way.has_dropped_out]
        self._nobody_able = cache(self._why_nobody_is_able)  # many interventions share their needs

    def why(self, index: int) -> Explanation:
        work = self._problem.interventions[index]
        if work.set_aside:
            return work.set_aside
        remedies = Remedies(self._problem, self._day, self._routes, self._orders, index)
        trips, fits = lone_trips(self._day, index), not remedies.offer.excess_seconds
        if fits and (trips["possible"].any() or pays(self._day, index, remedies.offer)):
            return self._why_not_though_it_fits(index, remedies)
        adviser = Adviser(self._problem, work, remedies)
        if not len(trips):
            reason, cause = self._nobody_able(
                work.skills, work.access, work.team, work.min_workers, work.allowed_teams
            )
            return self._explanation(reason, [cause, *adviser.about_teams(reason, cause)])
        if trips["possible"].any():
            reason, cause, last_resort = self._why_not_in_these_routes(
                index, trips[trips["possible"]], remedies
            )
            advice = chain(adviser.small_changes(), [last_resort])
        else:
            reason, cause = self._why_not_even_alone(index, trips[trips["has_road"]])
            larger = (
                [[Said("next_day", {})]] if cause.name == "day_is_over" else adviser.large_changes(reason)
            )
            advice = chain(adviser.small_changes(), larger)
        # A site that is probably misplaced needs no other advice.
        is_tried = self._problem.gives_advice and not fits and cause.name not in ("unreachable", "far_away")
        return self._explanation(reason, [cause, *(next(advice, []) if is_tried else [])])

    def _why_not_though_it_fits(self, index: int, remedies: Remedies) -> Explanation:
        offer = remedies.offer
        facts: Facts = {"team": self._code(offer.team), "cost_today": offer.cost}
        if pays(self._day, index, offer):
            return self._explanation(Reason.LEFT_OFF, [Said("left_off", facts)])
        to_wait = float(self._day.interventions["postpone_cost"][index])
        return self._explanation(
            Reason.CHEAPER_LATER, [Said("cheaper_later", facts | {"cost_to_wait": to_wait})]
        )

    def _why_nobody_is_able(
        self,
        skills: frozenset[str],
        access: frozenset[str],
        pin: str | None,
        workers: int,
        allowed: frozenset[str] | None,
    ) -> tuple[Reason, Said]:
        skilled = [team for team in self._company if skills <= team.skills]
        if skills and not skilled:
            return Reason.NO_SKILL, _no_skill(skills, self._company)
        equipped = [team for team in skilled if access <= team.access]
        if skilled and not equipped:
            return Reason.NO_ACCESS, Said("no_such_vehicle", {"access": _tags(access)})
        there = [team for team in self._at_work if team.may_do(skills, access, pin, 0)]
        if able := {team.code for team in there if team.workers >= workers}:
            if allowed is None or able & allowed:
                has_own_hours = any(team.shift for team in there)
                return Reason.SITE_CLOSED, Said("closed_in_shift" if has_own_hours else "closed_all_day", {})
            return Reason.NO_TEAM, Said("not_allowed", {})
        if there:
            largest = max(there, key=lambda team: team.workers)
            return Reason.NO_TEAM, Said(
                "too_few_workers", {"team": largest.code, "needed": workers, "workers": largest.workers}
            )
        if pinned := next((team for team in self._at_work if team.code == pin), None):
            missing = _tags((skills - pinned.skills) | (access - pinned.access))
            return Reason.NO_TEAM, Said("pinned_unable", {"team": pinned.code, "missing": missing})
        if pin is not None:
            return Reason.NO_TEAM, Said("pinned_away", {"team": pin})
        away = Said("teams_away", {"teams": _codes(equipped)})
        return Reason.NO_TEAM, away if equipped else Said("no_teams", {})

    def _why_not_even_alone(self, index: int, trips: Table) -> tuple[Reason, Said]:
        if not len(trips):
            return Reason.UNREACHABLE, Said("unreachable", {})
        work, teams = self._problem.interventions[index], self._day.teams[trips["team"]]
        excess = trips["busy_seconds"] - teams["longest_seconds"]
        if excess.min() > 0:
            return Reason.TOO_LONG, self._too_long(work, trips[excess.argmin()], int(excess.min()))
        trips, teams = trips[excess <= 0], teams[excess <= 0]
        if (work.load > teams["capacity"]).all():
            facts: Facts = {"load": work.load, "capacity": round(float(teams["capacity"].max()), 6)}
            return Reason.TOO_HEAVY, Said("too_heavy", facts, is_lasting=True)
        trips = trips[work.load <= teams["capacity"]]
        row = int(trips["team"][np.lexsort((trips["worked_seconds"], trips["late_seconds"]))[0]])
        team, clock = self._problem.teams[row], self._problem.clock_text
        hours, trip = work.hours_on(team.shift), lay_out(self._problem, self._day, row, [index]).route
        start, end, facts = trip.stops[0].start, trip.stops[0].end, {"team": team.code}
        spans = hours.open_spans or ()
        is_open = any(end <= closes and (work.splittable or opens <= start) for opens, closes in spans)
        if spans and not is_open:
            name = "closes_for_the_day" if work.splittable else "open_too_briefly"
            text = ", ".join(f"{clock(opens)}-{clock(closes)}" for opens, closes in spans)
            return Reason.SITE_CLOSED, Said(name, {"hours": text}, is_lasting=True)
        if hours.window_end is not None and start > hours.window_end:
            facts |= {"window_end": clock(hours.window_end), "start": clock(start + 59)}
            is_in_break = any(
                pause.start <= hours.window_end and start == pause.end for pause in trip.breaks or ()
            )
            cause = Said("window_in_break" if is_in_break else "closes_too_early", facts)
            return Reason.WINDOW, cause
        if hours.window_start and trip.stops[0].arrival < hours.window_start:
            cause = Said("opens_too_late", {"window_start": clock(hours.window_start)})
            return Reason.WINDOW, cause
        facts |= {"start": clock(start), "finish": clock(trip.finish + 59)}
        reason = Reason.SITE_CLOSED if hours.open_spans and trip.stops[0].waiting_seconds else Reason.TOO_LONG
        return reason, Said("back_too_late", facts)

    def _too_long(self, work: Intervention, trip: Table, excess: int) -> Said:
        row = int(trip["team"])
        team, (there, back) = self._day.teams[row], self._drives(row, work)
        needed = there + work.setup_seconds * (team["start_site"] != work.site) + work.seconds + back
        if min(there, back) > FAR_SECONDS and there + back > team["longest_seconds"]:
            km = round(self._problem.legs.leg(team["start_site"], work.site)[0] / 1000)
            return Said("far_away", {"team": self._code(row), "km": km})
        allowed = max(int(needed) - excess, 0)
        facts: Facts = {
            "team": self._code(row),
            "needed_minutes": _minutes(needed),
            "allowed_minutes": allowed // 60,
        }
        if needed <= team["longest_seconds"]:
            return Said("day_is_over", facts, is_lasting=False)
        return Said("longer_than_a_day", facts)

    def _why_not_in_these_routes(
        self, index: int, trips: Table, remedies: Remedies
    ) -> tuple[Reason, Said, list[Said]]:
        work, record = self._problem.interventions[index], self._day.interventions[index]
        row = int(trips["team"][trips["cost"].argmin()])
        minutes = _minutes(sum(self._drives(row, work)) + work.setup_seconds + work.seconds)
        also = [Said("needs_date", {})] if record["price"] <= record["trip_cost"] else []
        another = [Said("another_team", {"team": self._code(row), "minutes": minutes}), *also]
        if work.team is not None:
            cause = Said("pinned_full", {"team": work.team})
            return Reason.NO_TIME, cause, [Said("move_other_work", {}), *also]
        if remedies.capacity():
            return Reason.TOO_HEAVY, Said("vehicles_full", {"load": work.load}), another
        has_window = work.window_start is not None or work.window_end is not None
        is_clash = remedies.offer.team == NOWHERE and has_window
        return Reason.NO_TIME, Said("no_room_in_window" if is_clash else "no_room", {}), another

    def _explanation(self, reason: Reason, parts: list[Said]) -> Explanation:
        return explanation(reason, parts, self._problem.currency)

    def _drives(self, row: int, work: Intervention) -> tuple[int, int]:
        """The team's seconds to the work, and back."""
        team, leg = self._day.teams[row], self._problem.legs.leg
        return leg(team["start_site"], work.site)[1], leg(work.site, team["end_site"])[1]

    def _code(self, row: int) -> str:
        return self._problem.teams[row].code


def _no_skill(skills: frozenset[str], company: Sequence[Capability]) -> Said:
    if unknown := skills.difference(*(team.skills for team in company)):
        return Said("skill_unknown", {"skills": _tags(unknown)})
    closest = min(company, key=lambda team: len(skills - team.skills))
    missing = _tags(skills - closest.skills)
    return Said("skills_apart", {"skills": _tags(skills), "team": closest.code, "missing": missing})


def _tags(tags: Iterable[str]) -> str:
    return ", ".join(sorted(tags))


def _codes(teams: Sequence[Capability]) -> str:
    named = ", ".join(team.code for team in teams[:MOST_TEAMS_NAMED])
    return f"{named} (+{len(teams) - MOST_TEAMS_NAMED})" if len(teams) > MOST_TEAMS_NAMED else named


def _minutes(seconds: int) -> int:
    """Rounded up, so that the figure is always enough."""
    return -(-int(seconds) // 60)
