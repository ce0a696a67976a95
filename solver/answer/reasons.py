"""Why an intervention was left out, and what would help."""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from solver.answer.sentences import explanation
from solver.kernels.arrays import DayArrays, Table
from solver.kernels.insertion import NOWHERE, best_offer, pays
from solver.kernels.routes import Routes
from solver.kernels.trips import lone_trips
from solver.model.plan import Explanation, Reason
from solver.model.problem import Capability, Intervention, Problem

MOST_TEAMS_NAMED = 5


class Explainer:
    """Gives the first true reason."""

    def __init__(self, problem: Problem, day: DayArrays, routes: Routes) -> None:
        self._problem, self._day, self._routes = problem, day, routes
        company = {team.code: team for team in (*problem.teams, *(problem.company or ()))}
        self._company = [company[code] for code in sorted(company)]
        self._at_work = [team for team in problem.teams if not team.under_way.has_dropped_out]
        self._nobody_able = cache(self._why_nobody_is_able)  # many interventions share their needs

    def why(self, index: int) -> Explanation:
        intervention = self._problem.interventions[index]
        if intervention.set_aside:
            return intervention.set_aside
        trips = lone_trips(self._day, index)
        if not len(trips):
            return self._nobody_able(intervention.skills, intervention.access, intervention.team)
        if not trips["possible"].any():
            return self._why_not_even_alone(intervention, trips[trips["has_road"]])
        return self._why_not_in_these_routes(index, trips[trips["possible"]])

    def _why_nobody_is_able(
        self, skills: frozenset[str], access: frozenset[str], pin: str | None
    ) -> Explanation:
        skilled = [team for team in self._company if skills <= team.skills]
        if skills and not skilled:
            return _no_skill(skills, self._company)
        equipped = [team for team in skilled if access <= team.access]
        if skilled and not equipped:
            closest = min(skilled, key=lambda team: len(access - team.access))
            facts = {"access": _tags(access), "missing": _tags(access - closest.access)}
            return explanation(Reason.NO_ACCESS, "no_access", team=closest.code, **facts)
        if pin is not None:
            return self._wrong_pin(skills, access, pin)
        if not equipped:
            return explanation(Reason.NO_TEAM, "no_teams")
        return explanation(Reason.NO_TEAM, "teams_away", teams=_codes(equipped))

    def _wrong_pin(self, skills: frozenset[str], access: frozenset[str], pin: str) -> Explanation:
        sentence, facts = "pinned_away", {"team": pin}
        for team in self._at_work:
            if team.code == pin:
                sentence = "pinned_unable"
                facts["missing"] = _tags((skills - team.skills) | (access - team.access))
        if others := [team for team in self._at_work if team.may_do(skills, access)]:
            sentence += "_others_able"
            facts["teams"] = _codes(others)
        return explanation(Reason.NO_TEAM, sentence, **facts)

    def _why_not_even_alone(self, intervention: Intervention, trips: Table) -> Explanation:
        if not len(trips):
            return explanation(Reason.UNREACHABLE, "unreachable")
        longest = self._day.teams["longest_seconds"][trips["team"]]
        excess = trips["busy_seconds"] - longest
        if excess.min() <= 0:
            return self._window(intervention, trips[excess <= 0])
        row = excess.argmin()
        gone = trips["free_seconds"][row]
        return explanation(
            Reason.TOO_LONG,
            "too_long",
            team=self._problem.teams[trips["team"][row]].code,
            needed_minutes=_minutes(trips["busy_seconds"][row] - gone),
            allowed_minutes=max(int(longest[row] - gone), 0) // 60,
            minutes=_minutes(excess[row]),
        )

    def _window(self, intervention: Intervention, trips: Table) -> Explanation:
        worked = trips["worked_seconds"] + trips["late_seconds"]  # without the time warp
        excess = worked - self._day.teams["longest_seconds"][trips["team"]]
        row = np.lexsort((excess, trips["late_seconds"]))[0]
        team, opens = self._problem.teams[trips["team"][row]], intervention.window_start or 0
        if intervention.window_end is None or not trips["late_seconds"][row]:
            facts = {"team": team.code, "window_start": _clock(opens)}
            return explanation(Reason.WINDOW, "window_too_late", minutes=_minutes(excess[row]), **facts)
        start = int(trips["start"][row])
        facts = {
            "team": team.code,
            "window_end": _clock(intervention.window_end),
            "start": _clock(start + 59),
        }
        minutes = _minutes(start - intervention.window_end)
        return explanation(Reason.WINDOW, "window_too_early", minutes=minutes, **facts)

    def _why_not_in_these_routes(self, index: int, trips: Table) -> Explanation:
        offer = best_offer(self._day, self._routes, index)
        if offer.team == NOWHERE:
            needed = trips["busy_seconds"] - trips["free_seconds"]
            code, minutes = self._problem.teams[trips["team"][needed.argmin()]].code, _minutes(needed.min())
            return explanation(Reason.NO_TIME, "windows_clash", team=code, minutes=minutes)
        code = self._problem.teams[offer.team].code
        if offer.excess_seconds:
            return explanation(
                Reason.NO_TIME, "more_overtime", team=code, minutes=_minutes(offer.excess_seconds)
            )
        if pays(self._day, index, offer):
            return explanation(Reason.LEFT_OFF, "left_off", team=code, cost_today=offer.cost)
        to_wait = float(self._day.interventions["postpone_cost"][index])
        return explanation(
            Reason.CHEAPER_LATER, "cheaper_later", team=code, cost_today=offer.cost, cost_to_wait=to_wait
        )


def _no_skill(skills: frozenset[str], company: Sequence[Capability]) -> Explanation:
    if unknown := skills.difference(*(team.skills for team in company)):
        return explanation(Reason.NO_SKILL, "skill_missing", skills=_tags(unknown))
    closest = min(company, key=lambda team: len(skills - team.skills))
    missing = _tags(skills - closest.skills)
    return explanation(
        Reason.NO_SKILL, "skills_apart", skills=_tags(skills), team=closest.code, missing=missing
    )


def _tags(tags: Iterable[str]) -> str:
    return ", ".join(sorted(tags))


def _codes(teams: Sequence[Capability]) -> str:
    named = ", ".join(team.code for team in teams[:MOST_TEAMS_NAMED])
    return f"{named} (+{len(teams) - MOST_TEAMS_NAMED})" if len(teams) > MOST_TEAMS_NAMED else named


def _minutes(seconds: int) -> int:
    """Rounded up, so that the figure is always enough."""
    return -(-int(seconds) // 60)


def _clock(seconds: int) -> str:
    return f"{seconds // 3600 % 24:02}:{seconds // 60 % 60:02}"
