"""Says when work that comes `after` other work is free to go, and what it asks of that other work."""

import math
from collections import Counter
from collections.abc import Callable
from datetime import date, timedelta

from jobs.planning.day.calendar import Calendar, Needs
from jobs.planning.day.work import WaitsFor, own_or_usual
from models.tables import Intervention
from models.values.snapshot import Snapshot

_FIRST_DATE = date(1900, 1, 1)
_MINUTES_A_DAY = 360  # of long work, on the safe side


class Links:
    def __init__(
        self, snapshot: Snapshot, calendar: Calendar, today: date, needs_of: Callable[[Intervention], Needs]
    ) -> None:
        self._snapshot, self._calendar, self._today, self._needs_of = snapshot, calendar, today, needs_of
        self._rows = {row.code: row for row in snapshot.interventions}
        self._operations = {operation.code: operation for operation in snapshot.operations}
        self._inherited: dict[str, tuple[bool, date | None]] = {}
        self._pass_pressure_back()

    def earlier(self, row: Intervention) -> Intervention | None:
        return self._rows.get(row.after) if row.after else None

    def pressure(self, row: Intervention) -> tuple[bool, date | None]:
        """Returns whether the work is urgent, and its due date. Both may come from the work after it."""
        return self._inherited.get(row.code) or (row.priority == "urgent", row.due_date)

    def over_on(self, row: Intervention) -> date | None:
        """Returns the day on which it was done, or should have been by a sheet of today or earlier."""
        if row.status == "done":
            day = self._snapshot.done_stops.get(row.code)
            return day if day and day <= self._today else row.done_on or day or _FIRST_DATE
        holds = self._snapshot.holds.get(row.code, [])
        is_over = holds and not holds[-1].minutes_left and holds[-1].plan_date <= self._today
        return holds[-1].plan_date if is_over else None

    def wait(self, row: Intervention, day: date) -> WaitsFor | None:
        if (earlier := self.earlier(row)) is None:
            return None
        if (over_on := self.over_on(earlier)) is None:
            return WaitsFor(earlier.code, is_cancelled=earlier.status == "cancelled")
        first = over_on + timedelta(1 + row.wait_days)
        return WaitsFor(earlier.code, until=first) if day < first else None

    def _pass_pressure_back(self) -> None:
        """Passes urgency and dates to earlier work. It starts at each chain's end, to see each link once."""
        linked = [row for row in self._rows.values() if row.status == "open" and self.earlier(row)]
        followers = Counter(row.after for row in linked)
        ends = [row for row in linked if not followers[row.code]]
        while ends:
            row = ends.pop()
            earlier = self.earlier(row)
            if earlier is None or earlier.status != "open":
                continue
            (is_urgent, due), (was_urgent, own_due) = self.pressure(row), self.pressure(earlier)
            dates = [each for each in (own_due, self._due_date_of_earlier(row, due)) if each]
            self._inherited[earlier.code] = is_urgent or was_urgent, min(dates, default=None)
            followers[earlier.code] -= 1
            if not followers[earlier.code]:
                ends.append(earlier)

    def _due_date_of_earlier(self, row: Intervention, due: date | None) -> date | None:
        start = row.appointment_date
        if start is None and due and due.year < date.max.year:
            start, needs = due + timedelta(1), self._needs_of(row)
            for _ in range(self._days_of(row)):
                start -= timedelta(1)
                start = self._calendar.last_working_day(start, needs, self._today) or start
        return start and max(start - timedelta(1 + row.wait_days), _FIRST_DATE)

    def _days_of(self, row: Intervention) -> int:
        operation = self._operations[row.operation]
        if not own_or_usual("splittable", row, operation):
            return 1
        minutes: float = own_or_usual("minutes", row, operation) or 0
        return max(math.ceil(minutes / _MINUTES_A_DAY), 1)
