"""Keeps the threads busy with one phase's tasks.

Tasks are made and taken back in one fixed order, however the threads are scheduled. That is
why the same seed and moves give the same plan.
"""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

from solver.kernels.dice import new_dice
from solver.search.anneal.population import Member, Population
from solver.search.anneal.task import Task, TaskResult, carry_out, clear_of
from solver.search.budget import Budget

TRIES = 3
TASKS_AHEAD = 4  # for each thread past the first, so that one long task leaves no thread idle


class Phase(Protocol):
    """`progress` runs from 0 to 1 over the phase."""

    population: Population

    def propose(self, progress: float) -> Task: ...

    def receive(self, task: Task, child: Member, progress: float) -> None: ...


def run_phase(phase: Phase, budget: Budget, until: float) -> None:
    """Work until that share of the budget is spent."""
    population, began = phase.population, budget.spent
    pending: deque[tuple[Task, Future[TaskResult]]] = deque()
    pool = ThreadPoolExecutor(budget.threads)
    try:
        while (spent := budget.spent) < until or pending:
            progress = (spent - began) / (until - began) if spent < until else 1.0
            has_room = spent < until and len(pending) <= TASKS_AHEAD * (budget.threads - 1)
            if has_room and (task := _free_task(phase, progress, [task for task, _ in pending])):
                task.schedule = task.schedule._replace(
                    moves=budget.grant(min(task.schedule.moves, population.longest_task))
                )
                dice = new_dice(population.generator)
                pending.append((task, pool.submit(carry_out, population.day, task, task.host.draft, dice)))
            else:
                task, future = pending.popleft()
                phase.receive(task, future.result().applied_to(task), progress)
                budget.best_total = min(member.score for member in population.members).total
            budget.report()
    finally:
        pool.shutdown(cancel_futures=True)


def _free_task(phase: Phase, progress: float, running: list[Task]) -> Task | None:
    """A task that shares no team and no intervention with another on the same plan."""
    for _ in range(TRIES):
        task = phase.propose(progress)
        taken = [other.region for other in running if other.host is task.host]
        if free := (clear_of(task, taken) if taken else task):
            return free
    return None
