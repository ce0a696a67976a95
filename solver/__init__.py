"""A day's problem in, a plan out. No database, files, settings or printing."""

from solver.model.legs import NO_ROAD, Legs
from solver.model.limits import MAX_INTERVENTIONS, TooLargeError, check_size
from solver.model.options import Options, PaperOptions
from solver.model.plan import Cost, Explanation, Plan, Postponement, Provenance, Reason, Route, Stop
from solver.model.problem import Capability, Intervention, PostponementPolicy, Problem, Team
from solver.recount import BrokenPlanError, check
from solver.search.budget import Progress
from solver.solving import solve

__all__ = [
    "MAX_INTERVENTIONS",
    "NO_ROAD",
    "BrokenPlanError",
    "Capability",
    "Cost",
    "Explanation",
    "Intervention",
    "Legs",
    "Options",
    "PaperOptions",
    "Plan",
    "Postponement",
    "PostponementPolicy",
    "Problem",
    "Progress",
    "Provenance",
    "Reason",
    "Route",
    "Stop",
    "Team",
    "TooLargeError",
    "check",
    "check_size",
    "solve",
]
