"""Every sentence that explains a postponement, by name. Pages translate them by that name."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solver.model.plan import Explanation, Reason

CAUSES = {
    "skill_unknown": "No team has the skill {skills}.",
    "skills_apart": "No one team has all of {skills}. Team {team} comes closest, and lacks only {missing}.",
    "no_such_vehicle": "The site needs a vehicle with {access}, and no team with the skills has one.",
    "no_teams": "No team works that day.",
    "teams_away": (
        "The teams that could do it ({teams}) are off that day, or lack the people or the vehicle for it."
    ),
    "too_few_workers": "It needs {needed} workers, and team {team} has {workers} that day.",
    "not_allowed": "No team that could do it that day is among those allowed.",
    "pinned_away": "It is pinned to team {team}, which does not work that day.",
    "pinned_unable": "It is pinned to team {team}, which lacks {missing} that day.",
    "pinned_full": "It is pinned to team {team}, which has no room for it.",
    "unreachable": (
        "No road leads to the site and back for any team that could do it. "
        "Check its coordinates, or give its legs in the travel table."
    ),
    "far_away": (
        "The site is {km:,} km from team {team}, so its position is probably wrong. "
        "Check its coordinates: latitude and longitude may be swapped."
    ),
    "longer_than_a_day": (
        "With the drive it takes {needed_minutes} minutes, and team {team} may work {allowed_minutes}."
    ),
    "day_is_over": (
        "With the drive it takes {needed_minutes} minutes, and team {team} has {allowed_minutes} left."
    ),
    "back_too_late": "Team {team} could start it at {start}, and would be back too late, at {finish}.",
    "too_heavy": "Its load is {load:g}, and the largest vehicle that could go has room for {capacity:g}.",
    "vehicles_full": "The vehicles are too full for its load of {load:g}.",
    "closed_all_day": "Its site is closed that day.",
    "closed_in_shift": "Its site is closed during the hours of the teams that could do it.",
    "closes_for_the_day": "Its site is open {hours}, and no team could finish the work in those hours.",
    "open_too_briefly": "Its site is open {hours}, and no team could do all of the work within one opening.",
    "closes_too_early": (
        "Its window closes at {window_end}, and team {team} could start at {start} at the earliest."
    ),
    "window_in_break": (
        "Its window closes at {window_end}, and the break of team {team} lasts until {start}."
    ),
    "opens_too_late": "Its window opens at {window_start}, too late to finish within the day.",
    "no_room": "It fits in no route.",
    "no_room_in_window": "It fits in no route without a window being missed, its own or another's.",
    "cheaper_later": (
        "It would cost {cost_today:.2f}{currency} today with team {team}, "
        "against {cost_to_wait:.2f}{currency} to wait."
    ),
    "left_off": "It was left off the routes. Team {team} could take it for {cost_today:.2f}{currency}.",
}
ADVICE = {
    "unpin": "Unpinned, it could go to {helper}.",
    "capacity": "Team {helper} could take it with a capacity of {needed:g}.",
    "urgent_first": (
        "Team {helper} has time for it only before urgent work, which goes first. "
        "Making it urgent would help."
    ),
    "later_break": "Team {helper} could take it if its break could start as late as {latest} "
    "(break_latest_start).",
    "overtime": "Team {helper} could take it with {minutes} more minutes of overtime allowed.",
    "dear_overtime": (
        "Overtime for it costs more than waiting. If it cannot wait, make that day its due_date, "
        "and add {minutes} to the max_overtime_minutes of team {helper}."
    ),
    "later_window": "A window that closed {minutes} minutes later would help.",
    "earlier_window": "A window that opened {minutes} minutes earlier would help.",
    "needs_date": "It would also need that day as its due_date, since waiting would cost less.",
    "needs_room": "Other work would also have to make room for it.",
    "training": "Training or hiring one worker would help.",
    "other_vehicle": "Team {helper} could go if its vehicle had {missing}.",
    # These are said when no small change makes room.
    "another_team": "It would take one more team like {team}, for {minutes} minutes.",
    "move_other_work": "Give some of that team's work to another team or day.",
    "split": "Split it into parts of at most {part_minutes} minutes, or set splittable.",
    "split_by_hand": "Split it into parts of at most {part_minutes} minutes.",
    "split_load": "Split it into smaller loads.",
    "nearer_team": "It needs a team that starts nearer.",
    "next_day": "It waits for another day.",
    "longer_opening": "Ask the site to stay open longer.",
    "other_hours": "It needs another time of day.",
}
# A cause and its advice under one name, which a company's own language file may have.
JOINED = {
    "skill_missing": ("skill_unknown", "training"),
    "no_access": ("no_such_vehicle", "other_vehicle"),
    "too_long": ("longer_than_a_day", "overtime"),
    "window_too_early": ("closes_too_early", "later_window"),
    "window_too_late": ("opens_too_late", "overtime"),
    "more_overtime": ("no_room", "overtime"),
    "windows_clash": ("no_room_in_window", "another_team"),
    "pinned_away_others_able": ("pinned_away", "unpin"),
    "pinned_unable_others_able": ("pinned_unable", "unpin"),
}
SENTENCES = CAUSES | ADVICE
Facts = dict[str, str | int | float]


class Said(NamedTuple):
    name: str
    facts: Mapping[str, str | int | float]
    is_lasting: bool | None = None  # of a cause, where that does not follow from its reason


def explanation(reason: Reason, parts: Sequence[Said], currency: str) -> Explanation:
    facts = {name: value for part in parts for name, value in part.facts.items()}
    names = [part.name for part in parts]
    detail = " ".join(SENTENCES[name].format(**facts, currency=currency and f" {currency}") for name in names)
    joined = next((name for name, pair in JOINED.items() if pair == tuple(names[:2])), None)
    if joined:
        helper = facts.get("helper", facts.get("team", ""))
        facts = {"team": helper, "teams": helper} | facts
        if facts["team"] == helper or joined != "too_long":
            names[:2] = [joined]
    is_lasting = reason.is_lasting if parts[0].is_lasting is None else parts[0].is_lasting
    return Explanation(reason, detail, " ".join(names), facts, is_lasting)
