"""Declares the search's flags, for every command that searches."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from jobs.runtime.errors import InputError

if TYPE_CHECKING:
    import solver
    from jobs.settings import Settings


class Method(StrEnum):
    """Repeats the solver's methods, since the solver is too slow to import for `--help`."""

    ANNEAL = "anneal"
    PAPER = "paper"
    EXACT = "exact"


@dataclass(frozen=True, kw_only=True)
class SearchFlags:
    seconds: Annotated[
        float | None, Option(metavar="S", help="The search's time. By default it grows with the day.")
    ] = None
    moves: Annotated[
        int | None, Option(metavar="N", help="Instead of --seconds: the same plan each time.")
    ] = None
    seed: Annotated[int, Option(metavar="N", min=0, max=2**31 - 1, help="Of the random choices.")] = 0
    threads: Annotated[int | None, Option(metavar="N", min=1, max=256, help="By default all cores.")] = None
    method: Annotated[Method, Option(help="The default search, the paper's, or a proven optimum.")] = (
        Method.ANNEAL
    )
    look_ahead: Annotated[
        int | None,
        Option(metavar="N", min=0, max=30, help="Working days to plan with it, in place of look_ahead_days."),
    ] = None
    alpha: Annotated[float | None, Option(metavar="A", help="--method paper: its rate of cooling.")] = None
    moves_per_level: Annotated[int | None, Option(metavar="N", help="--method paper: n_t.")] = None
    low_temperature_ratio: Annotated[
        float | None, Option(metavar="R", help="--method paper: T_low / T_0.")
    ] = None
    unchanged_levels: Annotated[int | None, Option(metavar="N", help="--method paper: |vectE|.")] = None

    def options(self, settings: "Settings") -> "solver.Options":
        """Returns the solver's options. Flags win over settings."""
        import solver

        paper = {
            name: value for name in vars(solver.PaperOptions()) if (value := getattr(self, name)) is not None
        }
        if paper and self.method != Method.PAPER:
            flag = next(iter(paper)).replace("_", "-")
            raise InputError(f"--{flag} is for --method paper. Add that, or drop it.")
        has_budget = self.seconds is not None or self.moves is not None
        try:
            return solver.Options(
                method=str(self.method),
                seconds=self.seconds if has_budget else settings.seconds,
                moves=self.moves,
                seed=self.seed,
                threads=self.threads or settings.threads,
                paper=solver.PaperOptions(**paper),
            )
        except ValueError as error:
            raise InputError(f"Check the flags: {error}.") from None


def looking_ahead(settings: "Settings", days: int | None) -> "Settings":
    return settings if days is None else settings.model_copy(update={"look_ahead_days": days})


def with_search_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Shows Typer each of the flags in place of the command's parameter `search`, which gets them all."""
    flags = inspect.signature(SearchFlags).parameters

    @wraps(command)
    def gathering(**arguments: Any) -> None:
        search = SearchFlags(**{name: arguments.pop(name) for name in flags})
        command(**arguments, search=search)

    parameters = [
        each.replace(kind=each.KEYWORD_ONLY)
        for own in inspect.signature(command).parameters.values()
        for each in (flags.values() if own.name == "search" else [own])
    ]
    vars(gathering)["__signature__"] = inspect.Signature(parameters)
    gathering.__annotations__ = {each.name: each.annotation for each in parameters}
    return gathering
