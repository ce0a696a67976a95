"""The largest day that is planned. Legs set the bound: they take 8 bytes for each pair of sites."""

SHORTEST_PART_SECONDS = 3600  # of splittable work, unless it is urgent or the last part
MAX_INTERVENTIONS = 20_000
MAX_TEAMS = 5_000
MAX_SITES = 25_000


class TooLargeError(ValueError):
    """The day is past a stated limit."""


def check_size(interventions: int, teams: int, sites: int) -> None:
    """Refuse a day that is too large, before any memory is spent on it."""
    for name, count, limit in (
        ("interventions", interventions, MAX_INTERVENTIONS),
        ("teams", teams, MAX_TEAMS),
        ("sites", sites, MAX_SITES),
    ):
        if count > limit:
            raise TooLargeError(
                f"The day has {count:,} {name}, and the limit is {limit:,}. "
                "Plan each region apart, or give work that can wait a later earliest_date."
            )
