"""An office at random: imports, edits, absences, wrong dates, early and late reports, withdrawals and nights.

For a longer run, set CREWROUTE_TEST_OFFICES to the number of offices.
"""

import os
import random
from contextlib import suppress
from datetime import datetime, time, timedelta
from itertools import count

import pytest

from jobs.cli.main import exit_status_of
from jobs.operations.move import HandMove, move
from jobs.runtime.remarks import RefusedError
from tests.office import MONDAY, QUICKLY, ROME

USUAL_OFFICES = 3  # one for each value of `unreported`
DAYS = 10
A_DAY = timedelta(1)
EVERY = {"DAILY": ("1 day", 1), "WEEKLY": ("1 week", 7), "SOMETIMES": ("3 days", 3)}
STOPS = """
    SELECT a.intervention, p.plan_date, a.team, a.part, a.outcome, a.work_minutes, a.minutes_left, r.leaves_at
    FROM assignments a JOIN plans p ON p.id = a.plan_id
    JOIN routes r ON (r.plan_id, r.team) = (a.plan_id, a.team)
    WHERE p.is_current
"""


class Life:
    def __init__(self, office, daemon, seed, capsys):
        self.office, self.daemon, self.chance, self.capsys = office, daemon, random.Random(seed), capsys
        self.codes, self.story = count(), []
        self.named, self.done = set(), set()  # by a person, as done or as begun; and what is done
        self.parts_done = {}  # minutes, by code, day and part
        self.first_dates = {code: MONDAY + timedelta(self.chance.randrange(1, 5)) for code in EVERY}
        for code, (every, _) in EVERY.items():
            office.add(
                "recurrences",
                code=code,
                site="NEAR",
                operation="CHECK",
                every=every,
                next_due=self.first_dates[code],
            )

    def at(self, day, clock):
        self.today, self.now = day, datetime.combine(day, clock, ROME)
        self.office.at(day, clock)

    def run(self, *arguments):
        """A refusal is fine, and a failure is not."""
        self.story.append(f"{self.now:%a %d %H:%M} {' '.join(map(str, arguments))}")
        status = exit_status_of([str(each) for each in arguments])
        said = self.capsys.readouterr()
        assert status in (0, 2), said.err
        return status == 0

    def sql(self, statement, **values):
        self.story.append(f"{self.now:%a %d %H:%M} {statement} {values}")
        self.office.sql(statement, **values)

    def some_day(self, first=-2, last=1):
        return self.today + timedelta(self.chance.randint(first, last))

    def some_code(self, status="open"):
        codes = self.office.column(
            "SELECT code FROM interventions WHERE status = :status ORDER BY 1", status=status
        )
        return self.chance.choice(codes or ["NONE"])

    # What an office does

    def import_work(self):
        lines = ["code,site,operation,minutes,priority,due_date,appointment_date,splittable,after,wait_days"]
        for _ in range(self.chance.randint(1, 3)):
            pick, code = self.chance.choice, f"W{next(self.codes)}"
            dates = pick([("", ""), (self.some_day(0, 6), ""), ("", self.some_day(1, 4))])
            after = pick(["", "", self.some_code().replace("NONE", "")])
            kind = pick(["NEAR", "FAR"]), pick(["CHECK"] * 6 + ["CLIMB", "DIVE"]), pick([30, 120, 300, 1100])
            lines.append(
                ",".join(
                    map(str, [code, *kind, pick(["", "", "urgent"]), *dates, "yes", after, pick([0, 2])])
                )
            )
        (file := self.office.folder / "interventions.csv").write_text("\n".join(lines))
        self.story += lines[1:]
        assert self.run("import", file)

    def edit(self):
        change = self.chance.choice(
            ["appointment_date = :day", "earliest_date = :day", "status = 'cancelled'", "site = 'FAR'"]
        )
        self.sql(
            f"UPDATE interventions SET {change} WHERE code = :code",
            code=self.some_code(),
            day=self.some_day(0, 4),
        )

    def edit_a_recurrence(self):
        change = self.chance.choice(
            ["site = 'FAR'", "site = 'NEAR'", "minutes = 20", "team = 'T2'", "team = NULL"]
        )
        self.sql(f"UPDATE recurrences SET {change} WHERE code = :code", code=self.chance.choice(list(EVERY)))

    def call_in_sick(self):
        insert = "INSERT INTO absences (worker, first_day) VALUES (:worker, :day) ON CONFLICT DO NOTHING"
        self.sql(insert, worker=self.chance.choice(["W1", "W2"]), day=self.some_day(-1, 2))

    def report_a_day(self):
        team = self.chance.choice([[], [], ["--team", "T1"]])
        self.run(self.chance.choice(["done"] * 4 + ["missed"]), "--date", self.some_day(), *team)

    def report_a_code(self):
        code, command = (
            self.some_code(),
            self.chance.choice([["done"], ["missed"], ["missed"], ["missed", "--left", 45]]),
        )
        if self.run(*command, code) and command != ["missed"]:
            self.named.add(code)

    def reopen(self):
        self.run("reopen", self.some_code(self.chance.choice(["done", "cancelled"])))

    def plan_by_hand(self):
        day = self.chance.choice([self.today, self.today, self.today + A_DAY, self.some_day(2, 300)])
        self.run("plan", "--date", day, "--force", *QUICKLY)
        if day > self.today + A_DAY and self.chance.random() < 0.8:
            self.run("withdraw", "--date", day)

    def move(self):
        self.run(
            "move", self.some_code(), *self.chance.choice([["--off"], ["--team", "T1"], ["--team", "T2"]])
        )

    def move_and_get_killed(self):
        asked = HandMove(self.some_code(), self.chance.choice([None, "T1", "T2"]))
        self.story.append(f"{self.now:%a %d %H:%M} only stored: {asked}")
        with suppress(RefusedError):
            move(self.office.opened, asked, None)

    def withdraw(self):
        self.run("withdraw", "--date", self.some_day(-1, 1))

    def live_a_day(self, day):
        deeds = (
            [self.import_work] * 4
            + [self.report_a_day] * 5
            + [self.report_a_code, self.plan_by_hand, self.edit] * 2
        )
        deeds += [self.edit_a_recurrence, self.call_in_sick, self.reopen, self.withdraw]
        deeds += [self.move, self.move_and_get_killed]
        for minute in sorted(self.chance.sample(range(21 * 60), 5)):
            self.at(day, time(*divmod(minute, 60)))
            self.chance.choice(deeds)()
            self.check_what_was_closed()
        self.at(day, time(22))
        self.story.append(f"{self.now:%a %d} night")
        assert self.daemon.make_a_round() is None, self.capsys.readouterr().err
        self.check_what_was_closed()
        self.check_the_dates_of_recurrences()
        self.check_that_nothing_failed_or_went_untold()
        if self.office.sql("SELECT FROM plans WHERE is_current AND plan_date = :day", day=day + A_DAY):
            self.check_that_no_work_is_lost(day + A_DAY)
            self.check_the_order_of_links(day + A_DAY)

    # What must hold

    def check_what_was_closed(self):
        work = {
            code: rest
            for code, *rest in self.office.sql(
                "SELECT code, status, minutes, earliest_date, appointment_date FROM interventions"
            )
        }
        away, stops = (
            self.office.sql("SELECT 'T' || right(worker, 1), first_day FROM absences"),
            self.office.sql(STOPS),
        )
        for code, day, team, part, outcome, minutes, _, leaves_at in stops:
            if outcome == "done" and (code, day, part) not in self.parts_done and code not in self.named:
                _, _, earliest, booked = work[code]
                assert (leaves_at <= self.now, (team, day) in away) == (True, False), code
                assert (earliest or day) <= day, code
                assert booked in (None, day) or part > 1, code
            self.parts_done.pop((code, day, part), None)
            self.parts_done |= {(code, day, part): minutes} if outcome == "done" else {}
        done = {code for code, (status, *_) in work.items() if status == "done"}
        for code in done - self.done - self.named:
            minutes = sum(each for key, each in self.parts_done.items() if key[0] == code)
            assert minutes >= (work[code][1] or 1), f"the parts of {code} add up to {minutes}"
        self.done = done
        for code in (code for code, (status, *_) in work.items() if status == "open"):
            held = [stop for stop in stops if stop[0] == code and stop[4] is None]
            assert sum(not stop[6] for stop in held) <= 1, f"{code} is on two sheets"

    def check_that_nothing_failed_or_went_untold(self):
        """A look-ahead that crashes still gives a plan and the status 0, so only its notice shows it."""
        assert self.office.column("SELECT detail FROM notices WHERE kind = 'look_ahead'") == []
        assert self.office.column("SELECT detail FROM runs WHERE status = 'failed'") == []
        untold = "SELECT plan_date FROM plans WHERE is_current AND announced_at IS NULL"
        assert self.office.column(untold) == []

    def check_that_no_work_is_lost(self, day):
        lost = self.office.column(
            """
            SELECT code FROM interventions
            WHERE status = 'open' AND coalesce(greatest(earliest_date, appointment_date) <= :day, true)
            EXCEPT SELECT intervention FROM current_assignments
                WHERE outcome IS NULL AND (plan_date >= :day - 1 OR minutes_left = 0)
            EXCEPT SELECT intervention FROM postponements JOIN plans p ON p.id = plan_id
                WHERE p.is_current AND plan_date = :day AND detail <> ''
            """,
            day=day,
        )
        assert lost == []
        named = (
            "SELECT intervention FROM notices JOIN plans p ON p.id = plan_id WHERE p.is_current AND "
            "plan_date = :day"
        )
        silent = (
            "SELECT intervention FROM current_assignments WHERE outcome IS NULL AND plan_date < :day - 1 "
            f"EXCEPT {named}"
        )
        assert self.office.column(silent, day=day) == []
        planned = self.office.sql(
            """
            SELECT i.code, i.minutes, a.work_minutes + a.minutes_left + (
                SELECT coalesce(sum(work_minutes), 0) FROM current_assignments
                WHERE intervention = i.code AND outcome IS NULL AND plan_date < :day
            )
            FROM current_assignments a JOIN interventions i ON i.code = a.intervention
            WHERE plan_date = :day AND outcome IS NULL AND i.minutes > 600
            """,
            day=day,
        )
        for code, whole, to_come in (row for row in planned if row[0] not in self.named):
            assert to_come + sum(each for key, each in self.parts_done.items() if key[0] == code) == whole, (
                code
            )

    def check_the_order_of_links(self, day):
        too_soon = """
            SELECT i.code FROM current_assignments a JOIN interventions i ON i.code = a.intervention
            JOIN interventions first ON first.code = i.after
            WHERE a.plan_date = :day AND a.outcome IS NULL AND a.part = 1 AND NOT coalesce(
                (SELECT max(plan_date) FROM current_assignments
                 WHERE intervention = first.code AND minutes_left = 0 AND coalesce(outcome, 'done') = 'done'
                   AND plan_date < :day),
                first.done_on, :day
            ) + i.wait_days < :day
        """
        assert self.office.column(too_soon, day=day) == []

    def check_the_dates_of_recurrences(self):
        served = self.office.sql("SELECT recurrence, due_date FROM interventions")
        skipped = self.office.sql("SELECT recurrence, due_date FROM occurrences WHERE skipped")
        told = self.office.sql("SELECT recurrence, day FROM notices WHERE kind = 'skipped'")
        next_due = dict(self.office.sql("SELECT code, next_due FROM recurrences"))
        assert all(day < self.today for _, day in skipped)
        for code, (_, step) in EVERY.items():
            for due in (self.first_dates[code] + timedelta(days) for days in range(0, 400, step)):
                assert (
                    due >= next_due[code] or (code, due) in served or (code, due) in set(skipped) & set(told)
                ), (code, due)


@pytest.mark.parametrize("seed", range(int(os.environ.get("CREWROUTE_TEST_OFFICES", USUAL_OFFICES))))
def test_no_work_is_lost_and_none_is_closed_that_was_not_done(
    office, start_daemon, monkeypatch, capsys, seed
):
    monkeypatch.setattr("jobs.sheets.publish.render_day", lambda *_: [("report.html", b"")])  # for speed
    office.set(
        look_ahead_days=0 if seed % 4 == 0 else 5,
        unreported=("hold", "done", "replan")[seed % 3],
        closed_days=MONDAY + timedelta(3 + seed % 5),
    )
    life = Life(office, start_daemon(), seed, capsys)
    try:
        for day in range(DAYS):
            life.live_a_day(MONDAY + timedelta(day))
    except AssertionError as error:
        error.add_note("\n".join(life.story))
        raise
    assert life.done or seed >= USUAL_OFFICES  # about one office in thirty reports nothing as done


def test_the_office_notices_a_look_ahead_that_crashes(office, start_daemon, monkeypatch, capsys):
    monkeypatch.setattr("jobs.planning.look_ahead.search._all_days", lambda *_: 1 / 0)
    office.set(look_ahead_days=5)
    with pytest.raises(AssertionError, match="Looking ahead failed"):
        Life(office, start_daemon(), 0, capsys).live_a_day(MONDAY)
