"""Every table. Importing this package completes `SQLModel.metadata`."""

from models.tables import roads
from models.tables.company import WEEKDAYS, Absence, Fuel, Team, Vehicle, Worker
from models.tables.inputs import INPUT_TABLES, InputTable
from models.tables.plans import Assignment, Notice, Plan, Postponement, Route
from models.tables.runs import Alert, Run
from models.tables.work import Intervention, Occurrence, Operation, Recurrence, Site, Travel

__all__ = [
    "INPUT_TABLES",
    "WEEKDAYS",
    "Absence",
    "Alert",
    "Assignment",
    "Fuel",
    "InputTable",
    "Intervention",
    "Notice",
    "Occurrence",
    "Operation",
    "Plan",
    "Postponement",
    "Recurrence",
    "Route",
    "Run",
    "Site",
    "Team",
    "Travel",
    "Vehicle",
    "Worker",
    "roads",
]
