"""Says what would help an intervention that is left out. Nothing is advised that has not been tried."""

from collections.abc import Iterator

from solver.answer.remedies import Remedies, Remedy
from solver.answer.sentences import Facts, Said
from solver.model.limits import SHORTEST_PART_SECONDS
from solver.model.plan import Reason
from solver.model.problem import Intervention, Problem

NO_TAGS = frozenset[str]()


class Adviser:
    def __init__(self, problem: Problem, work: Intervention, remedies: Remedies) -> None:
        self._problem, self._work, self._remedies = problem, work, remedies

    def about_teams(self, reason: Reason, cause: Said) -> list[Said]:
        """Returns what would give the work a team that may do it."""
        work, remedies = self._work, self._remedies
        if reason is Reason.NO_TEAM and (found := remedies.unpinning()):
            return self._said("unpin", found)
        if not self._problem.gives_advice:
            return []
        if cause.name == "skill_unknown" and (found := remedies.fewer_needs(work.skills, NO_TAGS)):
            return self._said("training", found)
        if reason is Reason.NO_ACCESS and (found := remedies.fewer_needs(NO_TAGS, work.access)):
            missing = work.access - self._problem.teams[found.team].access
            return self._said("other_vehicle", found, missing=", ".join(sorted(missing)))
        return []

    def small_changes(self) -> Iterator[list[Said]]:
        """Yields the changes that make room in the routes. Those that point at the real cause come first."""
        remedies = self._remedies
        if found := remedies.unpinning():
            yield self._said("unpin", found)
        if found := remedies.capacity():
            yield self._said("capacity", found, needed=found.amount)
        if found := remedies.urgency():
            yield self._said("urgent_first", found)
        if found := remedies.later_break():
            yield self._said("later_break", found, latest=self._problem.clock_text(int(found.amount) + 59))
        if found := remedies.overtime():
            facts: Facts = {"helper": self._problem.teams[found.team].code, "minutes": int(found.amount)}
            yield [Said("overtime" if found.pays else "dear_overtime", facts)]
        for name, is_at_its_end in (("later_window", True), ("earlier_window", False)):
            if found := remedies.wider_window(is_at_its_end):
                yield self._said(name, found, minutes=int(found.amount))

    def large_changes(self, reason: Reason) -> Iterator[list[Said]]:
        """Yields the changes that would let a team do work that none can do even alone."""
        remedies = self._remedies
        if found := remedies.smaller_load():
            yield self._said("split_load", found)
        if found := remedies.other_time_of_day():
            yield self._said("other_hours", found)
        if reason is Reason.SITE_CLOSED and (found := remedies.longer_opening()):
            yield self._said("longer_opening", found)
        if found := remedies.shorter_part():
            splits_itself = not self._work.splittable and 60 * found.amount >= SHORTEST_PART_SECONDS
            name = "split" if splits_itself else "split_by_hand"
            yield self._said(name, found, part_minutes=int(found.amount))
        if found := remedies.nearer_team():
            yield self._said("nearer_team", found)

    def _said(self, name: str, found: Remedy, **facts: str | float) -> list[Said]:
        also = {"needs_room": found.needs_room, "needs_date": not found.pays}
        advice = Said(name, {"helper": self._problem.teams[found.team].code, **facts})
        return [advice, *(Said(each, {}) for each, is_needed in also.items() if is_needed)]
