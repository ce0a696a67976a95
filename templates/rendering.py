"""From a plan to the files of its folder."""

from collections.abc import Iterator

from models.day_plan import DayPlan
from templates.file_names import ALL_TEAMS, REPORT
from templates.font import font_css
from templates.pages import Pages
from templates.pdf import Layout, Printer, open_printer
from templates.report import report_context
from templates.sample_day import sample_day
from templates.sheet import sheet_context
from templates.style import Style
from templates.team_day import team_days

_SMALLER_TYPES = ("sheet_snug.css", "sheet_tight.css")
_MAX_STOPS_ON_A_PAGE = 8


def render_day(day: DayPlan, style: Style) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file of the day's folder. Nothing is written or fetched."""
    pages = Pages(day, style)
    printer = open_printer()
    teams = team_days(day)
    sheets = [pages.render("sheet.html", **sheet_context(day, team, pages.wording)) for team in teams]
    # One cut of the font for all sheets: WeasyPrint tells the fonts of a joined PDF apart by name alone.
    font = font_css(set().union(*sheets))
    smaller_types = [pages.render(name) for name in _SMALLER_TYPES]

    for team, sheet in zip(teams, sheets, strict=True):
        may_fit = len(team.stops) <= _MAX_STOPS_ON_A_PAGE
        html, layout = _fitted(_with_css(sheet, font), smaller_types if may_fit else [], printer)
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
            pages.render("sheet.html", **sheet_context(day, team, pages.wording))
        for name in ("no_teams.html", *_SMALLER_TYPES):
            pages.render(name)
        pages.render("report.html", **report_context(day, teams, pages.wording))


def _fitted(html: str, smaller_types: list[str], printer: Printer[Layout]) -> tuple[str, Layout]:
    """A sheet of two pages takes the first smaller type that brings it to one, if any does."""
    layout = printer.lay_out(html)
    if printer.page_count(layout) == 2:
        for css in smaller_types:
            smaller = _with_css(html, css)
            if printer.page_count(smaller_layout := printer.lay_out(smaller)) == 1:
                return smaller, smaller_layout
    return html, layout


def _self_contained(html: str) -> str:
    return _with_css(html, font_css(set(html)))


def _with_css(html: str, css: str) -> str:
    before, end_of_head, after = html.partition("</head>")
    return f"{before}<style>\n{css}\n</style>\n{end_of_head}{after}"
