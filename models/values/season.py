"""Holds the days of a simulation, and what came of them."""

from dataclasses import dataclass

from models.values.day_plan import DayPlan


@dataclass(frozen=True)
class Season:
    name: str  # of its files
    look_ahead_days: int
    days: list[DayPlan]
    done: int
    late: int  # done after its due date, or still left by then
    left: int

    @property
    def summary(self) -> dict[str, float]:
        plans = [day.plan for day in self.days]
        return {
            "spent": round(sum(plan.spent for plan in plans), 2),
            "km": round(sum(plan.km for plan in plans), 3),
            "overtime_minutes": round(sum(plan.overtime_minutes for plan in plans), 2),
            "done": self.done,
            "late": self.late,
            "left": self.left,
        }
