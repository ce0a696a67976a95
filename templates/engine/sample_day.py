"""Makes up a plan on which a company's templates are tried, before a night depends on them."""

from datetime import UTC, date, datetime, time
from typing import Any, TypeVar

from sqlmodel import SQLModel

from models.tables import Assignment, Notice, OutlookDay, Plan, Postponement, Route
from models.tables.columns import Kind, specs_of
from models.values.day_plan import DayPlan

Row = TypeVar("Row", bound=SQLModel)

_DAY = date(2027, 1, 12)
_VALUES: dict[Kind, object] = {
    **dict.fromkeys((Kind.CODE, Kind.TEXT), "sample"),
    **dict.fromkeys((Kind.NUMBER, Kind.MONEY, Kind.MINUTES, Kind.DEGREES), 1.0),
    Kind.WHOLE: 2,
    Kind.FLAG: True,
    Kind.LIST: ["sample"],
    Kind.JSON: {},
    Kind.CLOCK: time(8),
    Kind.DATE: _DAY,
    Kind.MOMENT: datetime.combine(_DAY, time(8), UTC),
}


def sample_day() -> DayPlan:
    """Returns a plan with a stop, an idle team, a postponement and a notice. Every column is filled in."""
    return DayPlan(
        _filled(Plan, timezone="UTC", currency="EUR", moves=1),
        routes=[_filled(Route, same_since=None), _filled(Route, team="idle")],
        assignments=[_filled(Assignment, outcome=None)],
        postponements=[_filled(Postponement, reason="bad_data")],
        notices=[_filled(Notice, kind="unreported", sentence="")],
        outlook=[_filled(OutlookDay)],
    )


def _filled(model: type[Row], **values: Any) -> Row:
    specs = specs_of(model)
    usual = {name: spec.choices[0] if spec.choices else _VALUES[spec.kind] for name, spec in specs.items()}
    return model(**usual | values)
