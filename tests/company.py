"""A made-up company small enough to work by hand.

NEAR is 10 km and 15 minutes from the DEPOT, FAR is 60 km and an hour, and they are 50 km and 45 minutes
apart. T1 drives at 0.50 a km, T2 at 1.00. Each is one worker at 20 an hour; only T2 has `height` and a 4x4.
"""

from sqlalchemy import insert, text
from sqlmodel import SQLModel

import models.tables  # noqa: F401  (fills the metadata)


def _table(columns, *values):
    return [dict(zip(columns.split(), row, strict=True)) for row in values]


ROWS = {
    "sites": _table(
        "code latitude longitude", ("DEPOT", 38.0, 13.0), ("NEAR", 38.07, 13.0), ("FAR", 38.0, 13.5)
    ),
    "travel": _table(
        "from_site to_site km minutes",
        ("DEPOT", "NEAR", 10, 15),
        ("DEPOT", "FAR", 60, 60),
        ("NEAR", "FAR", 50, 45),
    ),
    "operations": _table(
        "code skills minutes", ("CHECK", [], 60), ("CLIMB", ["Height"], 60), ("DIVE", ["diving"], 60)
    ),
    "fuels": _table("code unit_price", ("diesel", 2)),
    "teams": _table("code start_site", ("T1", "DEPOT"), ("T2", "DEPOT")),
    "workers": _table("code team hourly_wage skills", ("W1", "T1", 20, []), ("W2", "T2", 20, ["height"])),
    "vehicles": _table(
        "code team fuel consumption_per_100km wear_per_km access",
        ("V1", "T1", "diesel", 10, 0.3, []),
        ("V2", "T2", "diesel", 10, 0.8, ["4x4"]),
    ),
}


def rows(engine, statement, **parameters):
    with engine.begin() as connection:
        result = connection.execute(text(statement), parameters)
        return [tuple(row) for row in result] if result.returns_rows else None


def add(engine, table, /, **values):
    with engine.begin() as connection:
        connection.execute(insert(SQLModel.metadata.tables[table]).values(values))


def add_work(engine, code, site="NEAR", operation="CHECK", **values):
    add(engine, "interventions", code=code, site=site, operation=operation, **values)


def small_company(engine):
    with engine.begin() as connection:
        for table, values in ROWS.items():
            connection.execute(insert(SQLModel.metadata.tables[table]), values)
