"""Every sentence that explains a postponement, by name. Pages translate them by that name."""

from solver.model.plan import Explanation, Reason

SENTENCES = {
    "skill_missing": "No team has the skill {skills}. Training or hiring one worker would help.",
    "skills_apart": ("No one team has all of {skills}. Team {team} comes closest, and lacks only {missing}."),
    "no_access": (
        "The site needs a vehicle with {access}, and no team with the skills has one. "
        "Team {team} could go if its vehicle had {missing}."
    ),
    "no_teams": "No team works that day.",
    "teams_away": (
        "The teams that could do it ({teams}) are off that day, or lack the people or the vehicle for it."
    ),
    "pinned_away": "It is pinned to team {team}, which does not work that day.",
    "pinned_unable": "It is pinned to team {team}, which lacks {missing} that day.",
    "pinned_away_others_able": (
        "It is pinned to team {team}, which does not work that day. Unpinned, it could go to {teams}."
    ),
    "pinned_unable_others_able": (
        "It is pinned to team {team}, which lacks {missing} that day. Unpinned, it could go to {teams}."
    ),
    "unreachable": (
        "No road leads to the site and back for any team that could do it. "
        "Check its coordinates, or give its legs in the travel table."
    ),
    "too_long": (
        "With the drive it takes {needed_minutes} minutes, and team {team} may work {allowed_minutes}. "
        "Allow {minutes} more minutes of overtime, or split the work."
    ),
    "window_too_early": (
        "Its window closes at {window_end}, and team {team} could start at {start} at the earliest. "
        "A window that closed {minutes} minutes later would help."
    ),
    "window_too_late": (
        "Its window opens at {window_start}, too late to finish within the day. "
        "Team {team} could take it with {minutes} more minutes of overtime allowed."
    ),
    "more_overtime": (
        "It fits in no route. Team {team} could take it with {minutes} more minutes of overtime allowed."
    ),
    "windows_clash": (
        "It fits in no route without a window being missed, its own or another's. "
        "A wider window would help, or one more team like {team} for {minutes} minutes."
    ),
    "cheaper_later": (
        "It would cost {cost_today:.2f} today with team {team}, against {cost_to_wait:.2f} to wait."
    ),
    "left_off": "It was left off the routes. Team {team} could take it for {cost_today:.2f}.",
}


def explanation(reason: Reason, sentence: str, **facts: str | int | float) -> Explanation:
    return Explanation(reason, SENTENCES[sentence].format(**facts), sentence, facts)
