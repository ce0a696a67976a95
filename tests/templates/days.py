"""Made-up plans, built without the solver."""

import random
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from models.tables import Assignment, Notice, Plan, Postponement, Route
from models.values.day_plan import DayPlan

DAY = date(2027, 1, 12)
ROME = ZoneInfo("Europe/Rome")


def at(clock):
    """A moment of the plan's day, as the database returns it; "25:30" is after midnight."""
    hours, minutes = map(int, clock.split(":"))
    local = datetime.combine(DAY, time(), ROME) + timedelta(hours=hours, minutes=minutes)
    return local.astimezone(ZoneInfo("UTC"))


def stop(position=1, arrives="08:20", starts=None, ends="09:20", **columns):
    usual = {
        "intervention": f"J-{position}",
        "team": "T1",
        "position": position,
        "priority": "routine",
        "site": f"S-{position}",
        "latitude": 38 + position / 100,
        "longitude": 13 + position * 7 % 10 / 100,
        "operation": "CHECK",
        "drive_km": 12.5,
        "drive_minutes": 20,
        "waiting_minutes": 0,
        "work_minutes": 60,
        "arrives_at": at(arrives),
        "starts_at": at(starts or arrives),
        "ends_at": at(ends),
    }
    return Assignment(**usual | columns)


def route(team="T1", returns="09:45", pause=None, **columns):
    usual = {
        "team": team,
        "workers": ["Anna Rizzo", "Niccolò Greco"],
        "vehicle": "VAN-7",
        **{f"{end}_site": "DEPOT" for end in ("start", "end")},
        **{f"{end}_latitude": 38.0 for end in ("start", "end")},
        **{f"{end}_longitude": 13.0 for end in ("start", "end")},
        "leaves_at": at("08:00"),
        "returns_at": at(returns),
        "regular_ends_at": at("16:00"),
        "break_starts_at": at(pause[0]) if pause else None,
        "break_ends_at": at(pause[1]) if pause else None,
        "km": 89.1,
        "return_km": 17.3,
        "return_minutes": 25,
        "worked_minutes": 105,
        "overtime_minutes": 0,
        "travel_cost": 31.5,
        "overtime_cost": 0,
        "callout_cost": 10,
        "wage_cost": 240,
    }
    return Route(**usual | columns)


def postponement(code="P-1", **columns):
    usual = {
        "intervention": code,
        "priority": "routine",
        "site": "FAR",
        "latitude": 37.9,
        "longitude": 13.2,
        "operation": "CHECK",
        "work_minutes": 90,
        "cost": 48,
        "reason": "no_time",
        "detail": "Team T1 could take it with 35 more minutes of overtime allowed.",
    }
    return Postponement(**usual | columns)


def notice(kind, **columns):
    return Notice(kind=kind, detail="As stored.", **columns)


def day(routes=None, stops=None, postponements=(), notices=(), **columns):
    usual = {
        "plan_date": DAY,
        "made_at": at("22:00") - timedelta(days=1),
        "company": "Made-up Maintenance",
        "dispatcher_phone": "+39 091 000 0000",
        "timezone": ROME.key,
        "currency": "EUR",
        "km": 89.1,
        "overtime_minutes": 0,
        "travel_cost": 1234.5,
        "overtime_cost": 20.25,
        "callout_cost": 10,
        "postponement_cost": 48,
        "total_cost": 1312.75,
        "wage_cost": 240,
        "version": "1.0.0",
        "method": "anneal",
        "seed": 0,
        "threads": 1,
        "moves": 1000,
        "search_seconds": 1.5,
    }
    return DayPlan(
        Plan(**usual | columns),
        [route()] if routes is None else routes,
        [stop()] if stops is None else stops,
        list(postponements),
        list(notices),
    )


def described(position):
    """Every text of a stop, at the length that people write."""
    return {
        "site_name": f"Pumping station Contrada Serra {position}",
        "address": f"Via delle Ginestre {position}, 90011 Bagheria PA",
        "contact": "Sig.ra Lo Bianco, 091 000 0001",
        "site_notes": "Key at the gatehouse.",
        "operation_name": "Inspect the switchboard",
        "instructions": "Isolate the supply first. Bring the thermal camera and two spare 63 A fuses.",
        "notes": "Tripped twice last week.",
    }


def full_day(**columns):
    """Six fully described stops, with urgent work, an appointment, a wait, the break and overtime."""
    window = {"window_start": time(11), "window_end": time(12), "is_appointment": True}
    stops = [
        stop(1, "08:20", ends="09:20", priority="urgent", **described(1)),
        stop(2, "09:40", ends="10:20", work_minutes=40, **described(2)),
        stop(3, "10:40", "11:00", "12:00", waiting_minutes=20, **window, **described(3)),
        stop(4, "12:20", ends="13:50", **described(4)),
        stop(5, "14:10", ends="15:10", **described(5)),
        stop(6, "15:30", ends="16:30", **described(6)),
    ]
    team = route(
        returns="16:55", pause=("12:30", "13:00"), overtime_minutes=25, team_name="Bagheria electrical"
    )
    return day([team], stops, **columns)


def stops_in_a_row(count, team="T1", seed=0, **columns):
    """Five-minute jobs, five minutes apart, at scattered sites."""
    scatter = random.Random(seed)
    return [
        stop(
            position,
            f"8:{10 * position - 5}",
            ends=f"8:{10 * position}",
            **{
                "intervention": f"{team}-J{position}x",
                "team": team,
                "drive_minutes": 5,
                "work_minutes": 5,
                "latitude": scatter.gauss(38, 0.05),
                "longitude": scatter.gauss(13, 0.08),
            }
            | columns,
        )
        for position in range(1, count + 1)
    ]


def day_that_says(text):
    """The same text in every column that people type."""

    def typed(*names):
        return dict.fromkeys(names, text)

    work = typed("intervention", "site", "site_name", "operation", "operation_name")
    return day(
        [route(text, workers=[text], **typed("team_name", "vehicle", "start_name", "end_name"))],
        [stop(waiting_minutes=90, **work | typed("team", *described(1)))],
        [postponement(priority="urgent", detail=text, **work)],
        [
            notice("unreported", day=DAY, **typed("intervention", "team", "recurrence")),
            notice("moved", **typed("intervention", "team")),
        ],
        revision=2,
        **typed("company", "dispatcher_phone"),
    )
