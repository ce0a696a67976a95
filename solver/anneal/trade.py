"""An optional step of a move: two teams exchange the ends of their routes, or all of them.

Teams differ in cost, hours and skills, and no series of insertions would hand a whole route over.
"""

from solver.anneal.move import Move, add_loose, touch
from solver.chance import below, uniform
from solver.day import Day
from solver.jit import subkernel
from solver.routes import link, unlink

WHOLE_CHANCE = 0.7


@subkernel
def trade(day: Day, move: Move) -> None:
    one = move.touched[0]
    other = below(move.dice, len(day.teams))
    if one == other:
        return
    touch(move, other)
    whole = uniform(move.dice) < WHOLE_CHANCE
    spare = move.notes[0].loose_count  # the list of loose interventions has room for both ends
    middle = _detach_end(day, move, one, whole, spare)
    end = _detach_end(day, move, other, whole, middle)
    for row in range(spare, end):
        _append(day, move, move.loose[row], other if row < middle else one)


@subkernel
def _detach_end(day: Day, move: Move, team: int, whole: bool, row: int) -> int:
    """Move the end of a route to the loose list, from `row` on. Returns the next free row."""
    stops, route = move.trial.stops, move.trial.of_team[team]
    index = stops[route.depot].next
    for _ in range(0 if whole else below(move.dice, route.size + 1)):
        if index != route.depot:
            index = stops[index].next
    while index != route.depot:
        move.loose[row] = index
        unlink(day, move.trial, index)
        index, row = stops[index].next, row + 1
    return row


@subkernel
def _append(day: Day, move: Move, index: int, team: int) -> None:
    """Put an intervention at the end of a route, or leave it loose if it may not go there."""
    stops, depot = move.trial.stops, move.trial.of_team[team].depot
    last = stops[depot].previous
    in_order = last == depot or stops[last].urgent or not stops[index].urgent
    if day.able[index, team] and in_order:
        link(day, move.trial, index, last)
    else:
        add_loose(move, index)
