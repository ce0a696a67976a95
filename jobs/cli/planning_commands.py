"""Declares the commands that make plans."""

from pathlib import Path
from typing import Annotated

import typer

from jobs.cli import flags
from jobs.cli.output import print_json, say
from jobs.cli.remarks import heed
from jobs.cli.search_flags import SearchFlags, looking_ahead, with_search_flags
from jobs.cli.startup import check, office_of, start
from jobs.runtime import log
from jobs.runtime.errors import InputError
from jobs.runtime.signals import Stopped


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the sheets go.")] = Path("demo-sheets"),
) -> None:
    """Run a whole night for a made-up company. It gets a database of its own."""
    from jobs.cli.plan_text import print_demo_guide, print_plan
    from jobs.operations.demo import INPUT_FOLDER, run_demo

    delivered = run_demo(out)
    print_plan(delivered.stored)
    print_demo_guide(delivered.folder, out.absolute() / INPUT_FOLDER)


@with_search_flags
def plan(
    *,
    date: flags.OptionalDate = None,
    out: flags.Out = None,
    as_json: flags.AsJson = False,
    force: Annotated[bool, typer.Option("--force", help="Plan again a day that has begun.")] = False,
    afresh: Annotated[
        bool, typer.Option("--afresh", help="Start from nothing, not from the day's plan.")
    ] = False,
    search: SearchFlags,
    matrix: flags.Matrix = False,
) -> None:
    """Do one night's job, now. The default day is the next working day."""
    settings = looking_ahead(start(), search.look_ahead)
    day = flags.optional_day(date, settings)
    options = search.options(settings)
    check(settings, for_delivery=True)

    from jobs.cli.plan_json import empty_day_as_json, plan_as_json
    from jobs.cli.plan_text import print_plan
    from jobs.operations.plan import Request, day_to_plan, opened_for_a_night, run_night

    with opened_for_a_night(settings, day) as office:
        day = heed(day_to_plan(office, day))
        delivered = run_night(office, Request(day, options, force=force, afresh=afresh, out=out))
    if as_json:
        print_json(
            plan_as_json(delivered.stored, matrix, delivered.folder) if delivered else empty_day_as_json(day)
        )
    elif delivered:
        print_plan(delivered.stored, matrix)
        say(f"\nRevision {delivered.stored.plan.revision} is stored. Its sheets are in {delivered.folder}")


@with_search_flags
def solve(
    *,
    paths: Annotated[list[Path], typer.Argument(metavar="FOLDER", help="Or files, or a workbook.")],
    date: flags.Date,
    out: flags.Out = None,
    as_json: flags.AsJson = False,
    search: SearchFlags,
    matrix: flags.Matrix = False,
) -> None:
    """Plan from files alone, with no database: for what-if questions."""
    settings = looking_ahead(start(), search.look_ahead)
    day = flags.day_of(date, settings)
    options = search.options(settings)
    check(settings, for_delivery=False)

    from jobs.cli.plan_json import plan_as_json
    from jobs.cli.plan_text import print_plan
    from jobs.operations import what_if

    company = heed(what_if.company_from_files(paths, settings))
    made, folder = heed(what_if.planned(what_if.day_of(company, day, settings), options, out))
    if as_json:
        print_json(plan_as_json(made, matrix, folder))
    else:
        print_plan(made, matrix)


@with_search_flags
def simulate(
    *,
    paths: Annotated[list[Path], typer.Argument(metavar="FOLDER", help="Or files, or a workbook.")],
    first: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help="By default the first day with work.")
    ] = None,
    last: Annotated[
        str | None, typer.Option("--to", metavar="DATE", help="By default until no work is left.")
    ] = None,
    against: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="A second company, to run beside it.")
    ] = None,
    against_look_ahead: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=30, help="A second look-ahead, to run beside it.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a page of charts here.")] = None,
    as_json: flags.AsJson = False,
    search: SearchFlags,
) -> None:
    """Replay weeks of work from files, night by night, and say what they cost."""
    settings = looking_ahead(start(), search.look_ahead)
    days = flags.optional_day(first, settings, "--from"), flags.optional_day(last, settings, "--to")
    options = search.options(settings)
    check(settings, for_delivery=out is not None)

    from jobs.cli.season_text import print_seasons, seasons_as_json
    from jobs.operations import what_if

    runs = [(paths[0].resolve().name, heed(what_if.company_from_files(paths, settings)), settings)]
    if against or against_look_ahead is not None:
        second = runs[0][:2]
        if against:
            second = against.resolve().name, heed(what_if.company_from_files([against], settings))
        runs.append((*second, looking_ahead(settings, against_look_ahead)))
    replays = what_if.replays_of(runs, *days)
    if out:
        what_if.make_room_for_charts(out)
    seasons = [heed(what_if.simulated(replay, options)) for replay in replays]
    if as_json:
        print_json(seasons_as_json(seasons))
    else:
        print_seasons(seasons)
    if out:
        page = what_if.write_charts(seasons, settings, out)
        if not as_json:
            say(f"\nThe charts are in {page}")


def move(
    code: Annotated[str, typer.Argument(metavar="CODE", help="Of an intervention.")],
    team: Annotated[str | None, typer.Option(metavar="CODE", help="The team that gets it.")] = None,
    position: Annotated[
        int | None, typer.Option(metavar="N", help="Its number on the sheet. By default the cheapest.")
    ] = None,
    off: Annotated[bool, typer.Option("--off", help="Take it off the day.")] = False,
    date: flags.OptionalDate = None,
    revision: Annotated[
        int | None, typer.Option(metavar="N", help="Refuse if the day has another revision.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what it would cost, and store nothing.")
    ] = False,
    as_json: flags.AsJson = False,
) -> None:
    """Put one intervention in one route, or take it off the day. Nothing else changes."""
    if off == (team is not None) or (off and position is not None):
        raise InputError(
            "Use `crewroute move CODE --team CODE [--position N]`, or `crewroute move CODE --off`."
        )
    settings = start()
    day = flags.optional_day(date, settings)
    if not dry_run:
        check(settings, for_delivery=True)

    from jobs.cli.plan_json import move_as_json
    from jobs.cli.plan_text import print_move, print_new_sheets
    from jobs.operations import move as moving

    asked = moving.HandMove(code.strip(), team, position)
    with office_of(settings, writes=not dry_run) as office:
        moved = moving.move(office, asked, day, revision, dry_run)
        days = [moved, *filter(None, [moved.taken_from])]
        if not as_json:  # The dispatcher can start calling while the sheets are made.
            for each in days:
                print_move(asked.intervention, each.before, each.after)
        folders = [None if dry_run else moving.deliver_move(office, each) for each in days]
    if as_json:
        pairs = zip(days, folders, strict=True)
        first, *later = (move_as_json(asked.intervention, each.before, each.after, at) for each, at in pairs)
        print_json(first | {"taken_from": later[0] if later else None})
    else:
        for folder in filter(None, folders):
            print_new_sheets(folder)


def run() -> None:
    """Plan every night at run_at. It stays in the foreground until it is stopped."""
    try:
        settings = start(is_unattended=True)
        check(settings, for_delivery=True)

        from jobs.operations.plan import run_forever

        run_forever(settings)
    except Stopped:
        log.info("scheduler_stopped", "Stopped by a signal.")
