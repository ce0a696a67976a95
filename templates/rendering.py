"""From a plan to the files of its folder."""

from collections.abc import Iterator

from models.day_plan import DayPlan
from templates.file_names import ALL_TEAMS, REPORT
from templates.font import font_style, with_font
from templates.pages import Pages
from templates.pdf import open_printer
from templates.report import report_context
from templates.sample_day import sample_day
from templates.sheet import sheet_context
from templates.style import Style
from templates.team_day import team_days

# Up to here, smaller type may bring a sheet back to one page, and is worth a second layout.
_MAX_STOPS_TO_TIGHTEN = 8


def render_day(day: DayPlan, style: Style) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file of the day's folder. Nothing is written or fetched."""
    pages = Pages(day, style)
    printer = open_printer()
    teams = team_days(day)
    contexts = [sheet_context(day, team, pages.wording) for team in teams]
    sheets = [pages.render("sheet.html", **context, tight=False) for context in contexts]
    # One cut of the font for all sheets: WeasyPrint tells the fonts of a joined PDF apart by name alone.
    font = font_style(set().union(*sheets))

    for team, context, sheet in zip(teams, contexts, sheets, strict=True):
        html = with_font(sheet, font)
        layout = printer.lay_out(html)
        if printer.page_count(layout) == 2 and len(team.stops) <= _MAX_STOPS_TO_TIGHTEN:
            tight_html = with_font(pages.render("sheet.html", **context, tight=True), font)
            if printer.page_count(tight_layout := printer.lay_out(tight_html)) == 1:
                html, layout = tight_html, tight_layout
        yield f"{team.file_stem}.html", html.encode()
        yield f"{team.file_stem}.pdf", printer.print(layout)
    if not teams:
        printer.print(printer.lay_out(_self_contained(pages.render("no_teams.html"))))
    yield ALL_TEAMS, printer.print_all(pages.wording.say("sheet.all_teams", day=day.plan.plan_date))

    report = pages.render("report.html", **report_context(day, teams, pages.wording))
    yield REPORT, _self_contained(report).encode()


def check_style(style: Style) -> None:
    """Raise now the `StyleError` that would otherwise stop a night's sheets."""
    day = sample_day()
    pages = Pages(day, style)
    open_printer()
    if style.templates_dir:
        teams = team_days(day)
        for team in teams:
            pages.render("sheet.html", **sheet_context(day, team, pages.wording), tight=False)
        pages.render("no_teams.html")
        pages.render("report.html", **report_context(day, teams, pages.wording))


def _self_contained(html: str) -> str:
    return with_font(html, font_style(set(html)))
