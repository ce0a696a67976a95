"""The first release's tables, trigger and views."""

from pathlib import Path

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "1"
down_revision = None


def upgrade() -> None:
    _create_tables()
    for script in ("v1_reporting.sql", "v1_views.sql"):
        op.execute(Path(__file__).with_name(script).read_text("utf-8"))


def _create_tables() -> None:
    op.create_table(
        "alerts",
        sa.Column(
            "subject", sa.Text(), nullable=False, comment="Two alerts on one subject are the same alert."
        ),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("body", sa.Text(), nullable=False),
        sa.Column("attachment", sa.Text(), nullable=True, comment="A file's path."),
        sa.Column("raised_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column(
            "sent_to",
            postgresql.ARRAY(sa.Text()),
            server_default="{}",
            nullable=False,
            comment="Places in `alert_urls`, from 1, that have it.",
        ),
        sa.Column(
            "sent_at", sa.DateTime(timezone=True), nullable=True, comment="When the last of them got it."
        ),
        sa.PrimaryKeyConstraint("subject", name=op.f("alerts_pkey")),
    )
    op.create_table(
        "fuels",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("unit_price", sa.Numeric(asdecimal=False), nullable=False, comment="Of a litre or a kWh."),
        sa.CheckConstraint(
            '"code" = btrim("code") AND char_length("code") BETWEEN 1 AND 100', name=op.f("fuels_code_check")
        ),
        sa.CheckConstraint('"unit_price" BETWEEN 0 AND 1000000000000', name=op.f("fuels_unit_price_check")),
        sa.PrimaryKeyConstraint("code", name=op.f("fuels_pkey")),
    )
    op.create_table(
        "operations",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column(
            "skills",
            postgresql.ARRAY(sa.Text()),
            server_default="{}",
            nullable=False,
            comment="A team needs them all.",
        ),
        sa.Column("minutes", sa.Numeric(asdecimal=False), nullable=True, comment="The usual length."),
        sa.Column("instructions", sa.Text(), nullable=True, comment="Printed on the sheet."),
        sa.CheckConstraint(
            '"code" = btrim("code") AND char_length("code") BETWEEN 1 AND 100',
            name=op.f("operations_code_check"),
        ),
        sa.CheckConstraint('"minutes" BETWEEN 0 AND 100000', name=op.f("operations_minutes_check")),
        sa.CheckConstraint('array_position("skills", NULL) IS NULL', name=op.f("operations_skills_check")),
        sa.PrimaryKeyConstraint("code", name=op.f("operations_pkey")),
    )
    op.create_table(
        "plans",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("plan_date", sa.Date(), nullable=False),
        sa.Column(
            "revision", sa.Integer(), server_default="1", nullable=False, comment="From 1, for each day."
        ),
        sa.Column("is_current", sa.Boolean(), server_default="true", nullable=False),
        sa.Column("made_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("begins_at", sa.DateTime(timezone=True), nullable=True, comment="The day's first shift."),
        sa.Column("withdrawn_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("company", sa.Text(), server_default="", nullable=False),
        sa.Column("dispatcher_phone", sa.Text(), server_default="", nullable=False),
        sa.Column("timezone", sa.Text(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False, comment="ISO 4217."),
        sa.Column("km", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("overtime_minutes", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("travel_cost", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("overtime_cost", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("callout_cost", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("postponement_cost", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("total_cost", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column(
            "wage_cost",
            sa.Numeric(asdecimal=False),
            nullable=False,
            comment="Regular wages: paid either way, so not in the total.",
        ),
        sa.Column("version", sa.Text(), nullable=False, comment="Of Crewroute."),
        sa.Column(
            "settings",
            postgresql.JSONB(astext_type=sa.Text()),
            server_default="{}",
            nullable=False,
            comment="Those that shape a plan; never a secret.",
        ),
        sa.Column("method", sa.Text(), nullable=False),
        sa.Column("seed", sa.Integer(), nullable=False),
        sa.Column("threads", sa.Integer(), nullable=False),
        sa.Column("moves", sa.BigInteger(), nullable=False),
        sa.Column("search_seconds", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("proven_optimal", sa.Boolean(), server_default="false", nullable=False),
        sa.Column(
            "input_digests",
            postgresql.JSONB(astext_type=sa.Text()),
            server_default="{}",
            nullable=False,
            comment="Tell what has changed in the input since.",
        ),
        sa.Column(
            "sheets_folders",
            postgresql.ARRAY(sa.Text()),
            server_default="{}",
            nullable=False,
            comment="Where its sheets have been written.",
        ),
        sa.Column("printed_at", sa.DateTime(timezone=True), nullable=True),
        sa.CheckConstraint(
            "\"plan_date\" BETWEEN '1900-01-01' AND '9999-12-31'", name=op.f("plans_plan_date_check")
        ),
        sa.CheckConstraint('"revision" BETWEEN 1 AND 1000000', name=op.f("plans_revision_check")),
        sa.CheckConstraint(
            'array_position("sheets_folders", NULL) IS NULL', name=op.f("plans_sheets_folders_check")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("plans_pkey")),
        sa.UniqueConstraint("id", "is_current", name=op.f("plans_id_is_current_key")),
        sa.UniqueConstraint("plan_date", "revision", name=op.f("plans_plan_date_revision_key")),
    )
    op.create_index(
        "plans_one_current_for_each_day", "plans", ["plan_date"], unique=True, postgresql_where="is_current"
    )
    op.create_table(
        "road_answers",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("server", sa.Text(), nullable=False, comment="A digest of its URL."),
        sa.Column("fetched_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column(
            "origins",
            postgresql.ARRAY(sa.BigInteger()),
            nullable=False,
            comment="Latitude and longitude, packed into one number.",
        ),
        sa.Column("destinations", postgresql.ARRAY(sa.BigInteger()), nullable=False, comment="Like origins."),
        sa.Column(
            "origin_snap_metres",
            postgresql.ARRAY(sa.Integer()),
            nullable=False,
            comment="From each origin to its road.",
        ),
        sa.Column(
            "destination_snap_metres",
            postgresql.ARRAY(sa.Integer()),
            nullable=False,
            comment="From each destination to its road.",
        ),
        sa.Column(
            "metres",
            sa.LargeBinary(),
            nullable=False,
            comment="Little-endian int32, origin by origin; -1 for no road.",
        ),
        sa.Column("seconds", sa.LargeBinary(), nullable=False, comment="Like metres."),
        sa.PrimaryKeyConstraint("id", name=op.f("road_answers_pkey")),
    )
    op.create_table(
        "sites",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("latitude", sa.Numeric(asdecimal=False), nullable=False, comment="North is positive."),
        sa.Column("longitude", sa.Numeric(asdecimal=False), nullable=False, comment="East is positive."),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("contact", sa.Text(), nullable=True, comment="Whom to call there."),
        sa.Column("notes", sa.Text(), nullable=True, comment="Printed on the sheet."),
        sa.Column(
            "access",
            postgresql.ARRAY(sa.Text()),
            server_default="{}",
            nullable=False,
            comment="What a vehicle needs to get there, such as 4x4.",
        ),
        sa.CheckConstraint(
            '"code" = btrim("code") AND char_length("code") BETWEEN 1 AND 100', name=op.f("sites_code_check")
        ),
        sa.CheckConstraint('"latitude" BETWEEN -90 AND 90', name=op.f("sites_latitude_check")),
        sa.CheckConstraint('"longitude" BETWEEN -180 AND 180', name=op.f("sites_longitude_check")),
        sa.CheckConstraint('array_position("access", NULL) IS NULL', name=op.f("sites_access_check")),
        sa.PrimaryKeyConstraint("code", name=op.f("sites_pkey")),
    )
    op.create_table(
        "notices",
        sa.Column("plan_id", sa.BigInteger(), nullable=False),
        sa.Column("position", sa.Integer(), server_default="0", nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=False, comment="In English."),
        sa.Column("intervention", sa.Text(), nullable=True),
        sa.Column("team", sa.Text(), nullable=True),
        sa.Column("former_team", sa.Text(), nullable=True),
        sa.Column("day", sa.Date(), nullable=True),
        sa.Column("recurrence", sa.Text(), nullable=True),
        sa.Column("presumed", sa.Text(), nullable=True, comment="What the setting `unreported` made of it."),
        sa.CheckConstraint("\"day\" BETWEEN '1900-01-01' AND '9999-12-31'", name=op.f("notices_day_check")),
        sa.CheckConstraint(
            "\"kind\" IN ('unreported', 'held_later', 'no_vehicle', 'no_workers', 'moved', 'road_server_down')",
            name=op.f("notices_kind_check"),
        ),
        sa.CheckConstraint("\"presumed\" IN ('done', 'missed')", name=op.f("notices_presumed_check")),
        sa.ForeignKeyConstraint(
            ["plan_id"], ["plans.id"], name=op.f("notices_plan_id_fkey"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("plan_id", "position", name=op.f("notices_pkey")),
    )
    op.create_table(
        "recurrences",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("site", sa.Text(), nullable=False),
        sa.Column("operation", sa.Text(), nullable=False),
        sa.Column(
            "every", sa.Text(), nullable=False, comment="Such as 90 days, 2 weeks, 3 months or 1 year."
        ),
        sa.Column(
            "next_due", sa.Date(), nullable=False, comment="Moves on as occurrences become interventions."
        ),
        sa.Column(
            "lead_days",
            sa.Integer(),
            nullable=True,
            comment="How early it may be done. Empty means a tenth of the interval.",
        ),
        sa.Column(
            "minutes", sa.Numeric(asdecimal=False), nullable=True, comment="Empty means the operation's."
        ),
        sa.Column("first_due", sa.Date(), nullable=True, comment="Anchors the dates. Crewroute fills it in."),
        sa.Column("active", sa.Boolean(), server_default="true", nullable=False, comment="False retires it."),
        sa.CheckConstraint(
            '"code" = btrim("code") AND char_length("code") BETWEEN 1 AND 100',
            name=op.f("recurrences_code_check"),
        ),
        sa.CheckConstraint(
            "\"every\" ~ '^[1-9][0-9]{0,3} (day|week|month|year)s?$'", name=op.f("recurrences_every_check")
        ),
        sa.CheckConstraint(
            "\"first_due\" BETWEEN '1900-01-01' AND '9999-12-31'", name=op.f("recurrences_first_due_check")
        ),
        sa.CheckConstraint('"lead_days" BETWEEN 0 AND 3650', name=op.f("recurrences_lead_days_check")),
        sa.CheckConstraint('"minutes" BETWEEN 0 AND 100000', name=op.f("recurrences_minutes_check")),
        sa.CheckConstraint(
            "\"next_due\" BETWEEN '1900-01-01' AND '9999-12-31'", name=op.f("recurrences_next_due_check")
        ),
        sa.ForeignKeyConstraint(
            ["operation"], ["operations.code"], name=op.f("recurrences_operation_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["site"], ["sites.code"], name=op.f("recurrences_site_fkey"), onupdate="CASCADE"
        ),
        sa.PrimaryKeyConstraint("code", name=op.f("recurrences_pkey")),
    )
    op.create_table(
        "runs",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("plan_date", sa.Date(), nullable=False),
        sa.Column("started_by", sa.Text(), nullable=False),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("finished_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("status", sa.Text(), server_default="running", nullable=False),
        sa.Column("detail", sa.Text(), nullable=True, comment="What went wrong, or why nothing was planned."),
        sa.Column("plan_id", sa.BigInteger(), nullable=True),
        sa.CheckConstraint(
            "\"plan_date\" BETWEEN '1900-01-01' AND '9999-12-31'", name=op.f("runs_plan_date_check")
        ),
        sa.CheckConstraint(
            "\"started_by\" IN ('scheduler', 'hand', 'redelivery')", name=op.f("runs_started_by_check")
        ),
        sa.CheckConstraint(
            "\"status\" IN ('running', 'succeeded', 'skipped', 'failed')", name=op.f("runs_status_check")
        ),
        sa.ForeignKeyConstraint(
            ["plan_id"], ["plans.id"], name=op.f("runs_plan_id_fkey"), ondelete="SET NULL"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("runs_pkey")),
    )
    op.create_index(op.f("runs_plan_date_idx"), "runs", ["plan_date"], unique=False)
    op.create_table(
        "teams",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("start_site", sa.Text(), nullable=False, comment="Where its day starts."),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("end_site", sa.Text(), nullable=True, comment="Empty means the start site."),
        sa.Column(
            "shift_start", sa.Time(), server_default="08:00:00", nullable=False, comment="When it leaves."
        ),
        sa.Column(
            "regular_minutes",
            sa.Numeric(asdecimal=False),
            server_default="480",
            nullable=False,
            comment="The day before overtime.",
        ),
        sa.Column(
            "max_overtime_minutes",
            sa.Numeric(asdecimal=False),
            server_default="120",
            nullable=False,
            comment="A hard limit.",
        ),
        sa.Column(
            "overtime_factor",
            sa.Numeric(asdecimal=False),
            server_default="2",
            nullable=False,
            comment="Times the wages.",
        ),
        sa.Column(
            "callout_cost",
            sa.Numeric(asdecimal=False),
            server_default="0",
            nullable=False,
            comment="Paid if it goes out at all.",
        ),
        sa.Column("break_start", sa.Time(), nullable=True, comment="Empty means no break."),
        sa.Column(
            "break_minutes",
            sa.Numeric(asdecimal=False),
            server_default="0",
            nullable=False,
            comment="Not time worked.",
        ),
        sa.Column(
            "workdays", postgresql.ARRAY(sa.Text()), server_default="{mon,tue,wed,thu,fri}", nullable=False
        ),
        sa.Column("active", sa.Boolean(), server_default="true", nullable=False, comment="False retires it."),
        sa.CheckConstraint('"break_minutes" BETWEEN 0 AND 1440', name=op.f("teams_break_minutes_check")),
        sa.CheckConstraint("\"break_start\" < '24:00'", name=op.f("teams_break_start_check")),
        sa.CheckConstraint(
            '"callout_cost" BETWEEN 0 AND 1000000000000', name=op.f("teams_callout_cost_check")
        ),
        sa.CheckConstraint(
            '"code" = btrim("code") AND char_length("code") BETWEEN 1 AND 100', name=op.f("teams_code_check")
        ),
        sa.CheckConstraint(
            '"max_overtime_minutes" BETWEEN 0 AND 1440', name=op.f("teams_max_overtime_minutes_check")
        ),
        sa.CheckConstraint('"overtime_factor" BETWEEN 0 AND 100', name=op.f("teams_overtime_factor_check")),
        sa.CheckConstraint('"regular_minutes" BETWEEN 0 AND 1440', name=op.f("teams_regular_minutes_check")),
        sa.CheckConstraint("\"shift_start\" < '24:00'", name=op.f("teams_shift_start_check")),
        sa.CheckConstraint(
            "shift_start <= break_start", name=op.f("teams_break_start_not_before_shift_start")
        ),
        sa.CheckConstraint(
            "string_to_array(lower(array_to_string(\"workdays\", ',', '?')), ',') <@ ARRAY['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun']",
            name=op.f("teams_workdays_check"),
        ),
        sa.ForeignKeyConstraint(
            ["end_site"], ["sites.code"], name=op.f("teams_end_site_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["start_site"], ["sites.code"], name=op.f("teams_start_site_fkey"), onupdate="CASCADE"
        ),
        sa.PrimaryKeyConstraint("code", name=op.f("teams_pkey")),
    )
    op.create_table(
        "travel",
        sa.Column("from_site", sa.Text(), nullable=False),
        sa.Column(
            "to_site", sa.Text(), nullable=False, comment="Serves both ways unless the way back has a row."
        ),
        sa.Column("km", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("minutes", sa.Numeric(asdecimal=False), nullable=False),
        sa.CheckConstraint('"km" BETWEEN 0 AND 100000', name=op.f("travel_km_check")),
        sa.CheckConstraint('"minutes" BETWEEN 0 AND 100000', name=op.f("travel_minutes_check")),
        sa.ForeignKeyConstraint(
            ["from_site"], ["sites.code"], name=op.f("travel_from_site_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["to_site"], ["sites.code"], name=op.f("travel_to_site_fkey"), onupdate="CASCADE"
        ),
        sa.PrimaryKeyConstraint("from_site", "to_site", name=op.f("travel_pkey")),
    )
    op.create_table(
        "interventions",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("site", sa.Text(), nullable=False),
        sa.Column("operation", sa.Text(), nullable=False),
        sa.Column(
            "minutes", sa.Numeric(asdecimal=False), nullable=True, comment="Empty means the operation's."
        ),
        sa.Column("priority", sa.Text(), server_default="routine", nullable=False),
        sa.Column("earliest_date", sa.Date(), nullable=True, comment="Not before this day."),
        sa.Column("due_date", sa.Date(), nullable=True, comment="By this day."),
        sa.Column("appointment_date", sa.Date(), nullable=True, comment="This day and no other."),
        sa.Column("window_start", sa.Time(), nullable=True, comment="Work starts no earlier."),
        sa.Column("window_end", sa.Time(), nullable=True, comment="Work starts no later."),
        sa.Column("team", sa.Text(), nullable=True, comment="Pins it to one team."),
        sa.Column(
            "postpone_cost",
            sa.Numeric(asdecimal=False),
            nullable=True,
            comment="What a day's wait costs. Empty means the default.",
        ),
        sa.Column("status", sa.Text(), server_default="open", nullable=False),
        sa.Column("notes", sa.Text(), nullable=True, comment="Printed on the sheet."),
        sa.Column(
            "recurrence",
            sa.Text(),
            nullable=True,
            comment="What it is an occurrence of. Crewroute fills it in.",
        ),
        sa.Column("created_at", sa.DateTime(timezone=True), server_default=sa.text("now()"), nullable=False),
        sa.CheckConstraint(
            "\"appointment_date\" BETWEEN '1900-01-01' AND '9999-12-31'",
            name=op.f("interventions_appointment_date_check"),
        ),
        sa.CheckConstraint(
            '"code" = btrim("code") AND char_length("code") BETWEEN 1 AND 100',
            name=op.f("interventions_code_check"),
        ),
        sa.CheckConstraint(
            "\"due_date\" BETWEEN '1900-01-01' AND '9999-12-31'", name=op.f("interventions_due_date_check")
        ),
        sa.CheckConstraint(
            "\"earliest_date\" BETWEEN '1900-01-01' AND '9999-12-31'",
            name=op.f("interventions_earliest_date_check"),
        ),
        sa.CheckConstraint('"minutes" BETWEEN 0 AND 100000', name=op.f("interventions_minutes_check")),
        sa.CheckConstraint(
            '"postpone_cost" BETWEEN 0 AND 1000000000000', name=op.f("interventions_postpone_cost_check")
        ),
        sa.CheckConstraint(
            "\"priority\" IN ('routine', 'urgent')", name=op.f("interventions_priority_check")
        ),
        sa.CheckConstraint(
            "\"status\" IN ('open', 'done', 'cancelled')", name=op.f("interventions_status_check")
        ),
        sa.CheckConstraint("\"window_end\" < '24:00'", name=op.f("interventions_window_end_check")),
        sa.CheckConstraint("\"window_start\" < '24:00'", name=op.f("interventions_window_start_check")),
        sa.CheckConstraint(
            "window_start <= window_end", name=op.f("interventions_window_end_not_before_window_start")
        ),
        sa.ForeignKeyConstraint(
            ["operation"], ["operations.code"], name=op.f("interventions_operation_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["recurrence"],
            ["recurrences.code"],
            name=op.f("interventions_recurrence_fkey"),
            onupdate="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["site"], ["sites.code"], name=op.f("interventions_site_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["team"], ["teams.code"], name=op.f("interventions_team_fkey"), onupdate="CASCADE"
        ),
        sa.PrimaryKeyConstraint("code", name=op.f("interventions_pkey")),
    )
    op.create_index(
        "interventions_open", "interventions", ["code"], unique=False, postgresql_where="status = 'open'"
    )
    op.create_table(
        "occurrences",
        sa.Column("recurrence", sa.Text(), nullable=False),
        sa.Column("due_date", sa.Date(), nullable=False),
        sa.Column(
            "skipped",
            sa.Boolean(),
            server_default="false",
            nullable=False,
            comment="Passed over, so it never became an intervention.",
        ),
        sa.ForeignKeyConstraint(
            ["recurrence"], ["recurrences.code"], name=op.f("occurrences_recurrence_fkey"), onupdate="CASCADE"
        ),
        sa.PrimaryKeyConstraint("recurrence", "due_date", name=op.f("occurrences_pkey")),
    )
    op.create_table(
        "routes",
        sa.Column("plan_id", sa.BigInteger(), nullable=False),
        sa.Column("team", sa.Text(), nullable=False),
        sa.Column("team_name", sa.Text(), nullable=True),
        sa.Column(
            "workers",
            postgresql.ARRAY(sa.Text()),
            server_default="{}",
            nullable=False,
            comment="Those who are there, by name, else by code.",
        ),
        sa.Column("vehicle", sa.Text(), nullable=False),
        sa.Column("start_site", sa.Text(), nullable=False),
        sa.Column("start_name", sa.Text(), nullable=True),
        sa.Column("start_latitude", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("start_longitude", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("end_site", sa.Text(), nullable=False),
        sa.Column("end_name", sa.Text(), nullable=True),
        sa.Column("end_latitude", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("end_longitude", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column(
            "leaves_at",
            sa.DateTime(timezone=True),
            nullable=False,
            comment="The shift's start, unless it was sent out later that day.",
        ),
        sa.Column(
            "returns_at",
            sa.DateTime(timezone=True),
            nullable=False,
            comment="Equals leaves_at for a team that stays in.",
        ),
        sa.Column(
            "regular_ends_at",
            sa.DateTime(timezone=True),
            nullable=False,
            comment="When overtime would start.",
        ),
        sa.Column(
            "break_starts_at",
            sa.DateTime(timezone=True),
            nullable=True,
            comment="Empty unless it falls in the route.",
        ),
        sa.Column("break_ends_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("km", sa.Numeric(asdecimal=False), nullable=False, comment="The way back included."),
        sa.Column("return_km", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("return_minutes", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("worked_minutes", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("overtime_minutes", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("travel_cost", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("overtime_cost", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("callout_cost", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("wage_cost", sa.Numeric(asdecimal=False), nullable=False),
        sa.ForeignKeyConstraint(
            ["end_site"], ["sites.code"], name=op.f("routes_end_site_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["plan_id"], ["plans.id"], name=op.f("routes_plan_id_fkey"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["start_site"], ["sites.code"], name=op.f("routes_start_site_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(["team"], ["teams.code"], name=op.f("routes_team_fkey"), onupdate="CASCADE"),
        sa.PrimaryKeyConstraint("plan_id", "team", name=op.f("routes_pkey")),
    )
    op.create_table(
        "vehicles",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("team", sa.Text(), nullable=False, comment="One active vehicle for each team."),
        sa.Column("fuel", sa.Text(), nullable=False),
        sa.Column(
            "consumption_per_100km", sa.Numeric(asdecimal=False), nullable=False, comment="Litres or kWh."
        ),
        sa.Column("wear_per_km", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column(
            "access",
            postgresql.ARRAY(sa.Text()),
            server_default="{}",
            nullable=False,
            comment="What it can reach, such as 4x4.",
        ),
        sa.Column("active", sa.Boolean(), server_default="true", nullable=False, comment="False retires it."),
        sa.CheckConstraint(
            '"code" = btrim("code") AND char_length("code") BETWEEN 1 AND 100',
            name=op.f("vehicles_code_check"),
        ),
        sa.CheckConstraint(
            '"consumption_per_100km" BETWEEN 0 AND 1000', name=op.f("vehicles_consumption_per_100km_check")
        ),
        sa.CheckConstraint(
            '"wear_per_km" BETWEEN 0 AND 1000000000000', name=op.f("vehicles_wear_per_km_check")
        ),
        sa.CheckConstraint('array_position("access", NULL) IS NULL', name=op.f("vehicles_access_check")),
        sa.ForeignKeyConstraint(
            ["fuel"], ["fuels.code"], name=op.f("vehicles_fuel_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["team"], ["teams.code"], name=op.f("vehicles_team_fkey"), onupdate="CASCADE"
        ),
        sa.PrimaryKeyConstraint("code", name=op.f("vehicles_pkey")),
    )
    op.create_index(
        "vehicles_one_active_for_each_team", "vehicles", ["team"], unique=True, postgresql_where="active"
    )
    op.create_table(
        "workers",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("team", sa.Text(), nullable=False),
        sa.Column("hourly_wage", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column(
            "skills",
            postgresql.ARRAY(sa.Text()),
            server_default="{}",
            nullable=False,
            comment="A team has the skills of those who are there.",
        ),
        sa.Column(
            "active", sa.Boolean(), server_default="true", nullable=False, comment="False retires the worker."
        ),
        sa.CheckConstraint(
            '"code" = btrim("code") AND char_length("code") BETWEEN 1 AND 100',
            name=op.f("workers_code_check"),
        ),
        sa.CheckConstraint(
            '"hourly_wage" BETWEEN 0 AND 1000000000000', name=op.f("workers_hourly_wage_check")
        ),
        sa.CheckConstraint('array_position("skills", NULL) IS NULL', name=op.f("workers_skills_check")),
        sa.ForeignKeyConstraint(["team"], ["teams.code"], name=op.f("workers_team_fkey"), onupdate="CASCADE"),
        sa.PrimaryKeyConstraint("code", name=op.f("workers_pkey")),
    )
    op.create_table(
        "absences",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("worker", sa.Text(), nullable=True, comment="Either this or a vehicle."),
        sa.Column("vehicle", sa.Text(), nullable=True, comment="Its team stays in."),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("last_day", sa.Date(), nullable=True, comment="Included. Empty means the first day."),
        sa.CheckConstraint(
            "\"first_day\" BETWEEN '1900-01-01' AND '9999-12-31'", name=op.f("absences_first_day_check")
        ),
        sa.CheckConstraint(
            "\"last_day\" BETWEEN '1900-01-01' AND '9999-12-31'", name=op.f("absences_last_day_check")
        ),
        sa.CheckConstraint("(worker IS NULL) <> (vehicle IS NULL)", name=op.f("absences_worker_or_vehicle")),
        sa.CheckConstraint("first_day <= last_day", name=op.f("absences_last_day_not_before_first_day")),
        sa.ForeignKeyConstraint(
            ["vehicle"], ["vehicles.code"], name=op.f("absences_vehicle_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["worker"], ["workers.code"], name=op.f("absences_worker_fkey"), onupdate="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("absences_pkey")),
        sa.UniqueConstraint("vehicle", "first_day", name=op.f("absences_vehicle_first_day_key")),
        sa.UniqueConstraint("worker", "first_day", name=op.f("absences_worker_first_day_key")),
    )
    op.create_table(
        "assignments",
        sa.Column("plan_id", sa.BigInteger(), nullable=False),
        sa.Column("intervention", sa.Text(), nullable=False),
        sa.Column("is_current", sa.Boolean(), server_default="true", nullable=False),
        sa.Column("team", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False, comment="From 1."),
        sa.Column("priority", sa.Text(), nullable=False),
        sa.Column("site", sa.Text(), nullable=False),
        sa.Column("site_name", sa.Text(), nullable=True),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("latitude", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("longitude", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("contact", sa.Text(), nullable=True),
        sa.Column("site_notes", sa.Text(), nullable=True),
        sa.Column("operation", sa.Text(), nullable=False),
        sa.Column("operation_name", sa.Text(), nullable=True),
        sa.Column("instructions", sa.Text(), nullable=True),
        sa.Column("notes", sa.Text(), nullable=True),
        sa.Column("window_start", sa.Time(), nullable=True),
        sa.Column("window_end", sa.Time(), nullable=True),
        sa.Column("is_appointment", sa.Boolean(), server_default="false", nullable=False),
        sa.Column("drive_km", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("drive_minutes", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("waiting_minutes", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("work_minutes", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("arrives_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("starts_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column(
            "ends_at",
            sa.DateTime(timezone=True),
            nullable=False,
            comment="Later than the length says if the break falls in the work.",
        ),
        sa.Column("outcome", sa.Text(), nullable=True, comment="Empty until it is reported."),
        sa.Column("reported_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column(
            "presumed_for",
            sa.Date(),
            nullable=True,
            comment="Nobody reported it: the setting `unreported` did, as this day was planned.",
        ),
        sa.CheckConstraint(
            "\"outcome\" IN ('done', 'missed', 'cancelled')", name=op.f("assignments_outcome_check")
        ),
        sa.CheckConstraint('"position" BETWEEN 1 AND 1000000', name=op.f("assignments_position_check")),
        sa.CheckConstraint(
            "\"presumed_for\" BETWEEN '1900-01-01' AND '9999-12-31'",
            name=op.f("assignments_presumed_for_check"),
        ),
        sa.CheckConstraint("\"priority\" IN ('routine', 'urgent')", name=op.f("assignments_priority_check")),
        sa.CheckConstraint("\"window_end\" < '24:00'", name=op.f("assignments_window_end_check")),
        sa.CheckConstraint("\"window_start\" < '24:00'", name=op.f("assignments_window_start_check")),
        sa.ForeignKeyConstraint(
            ["intervention"],
            ["interventions.code"],
            name=op.f("assignments_intervention_fkey"),
            onupdate="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["operation"], ["operations.code"], name=op.f("assignments_operation_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["plan_id", "is_current"],
            ["plans.id", "plans.is_current"],
            name="assignments_follow_their_plan",
            onupdate="CASCADE",
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["plan_id", "team"],
            ["routes.plan_id", "routes.team"],
            name=op.f("assignments_plan_id_fkey"),
            onupdate="CASCADE",
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["site"], ["sites.code"], name=op.f("assignments_site_fkey"), onupdate="CASCADE"
        ),
        sa.PrimaryKeyConstraint("plan_id", "intervention", name=op.f("assignments_pkey")),
        sa.UniqueConstraint(
            "plan_id", "team", "position", name=op.f("assignments_plan_id_team_position_key")
        ),
    )
    op.create_index(
        "assignments_held_by_one_day",
        "assignments",
        ["intervention"],
        unique=True,
        postgresql_where="is_current AND outcome IS NULL",
    )
    op.create_index(op.f("assignments_intervention_idx"), "assignments", ["intervention"], unique=False)
    op.create_table(
        "postponements",
        sa.Column("plan_id", sa.BigInteger(), nullable=False),
        sa.Column("intervention", sa.Text(), nullable=False),
        sa.Column("priority", sa.Text(), nullable=False),
        sa.Column(
            "is_due",
            sa.Boolean(),
            server_default="false",
            nullable=False,
            comment="Routine work that should not have waited.",
        ),
        sa.Column("due_date", sa.Date(), nullable=True),
        sa.Column("appointment_date", sa.Date(), nullable=True),
        sa.Column(
            "times_postponed",
            sa.Integer(),
            server_default="1",
            nullable=False,
            comment="As the plan was made, this day included.",
        ),
        sa.Column("site", sa.Text(), nullable=False),
        sa.Column("site_name", sa.Text(), nullable=True),
        sa.Column("latitude", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("longitude", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("operation", sa.Text(), nullable=False),
        sa.Column("operation_name", sa.Text(), nullable=True),
        sa.Column("work_minutes", sa.Numeric(asdecimal=False), nullable=True),
        sa.Column("cost", sa.Numeric(asdecimal=False), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column(
            "detail", sa.Text(), nullable=False, comment="In English: the specifics, and what would help."
        ),
        sa.Column(
            "sentence",
            sa.Text(),
            server_default="",
            nullable=False,
            comment="The name of that sentence, for translation.",
        ),
        sa.Column(
            "facts",
            postgresql.JSONB(astext_type=sa.Text()),
            server_default="{}",
            nullable=False,
            comment="Its figures.",
        ),
        sa.CheckConstraint(
            "\"appointment_date\" BETWEEN '1900-01-01' AND '9999-12-31'",
            name=op.f("postponements_appointment_date_check"),
        ),
        sa.CheckConstraint(
            "\"due_date\" BETWEEN '1900-01-01' AND '9999-12-31'", name=op.f("postponements_due_date_check")
        ),
        sa.CheckConstraint(
            "\"priority\" IN ('routine', 'urgent')", name=op.f("postponements_priority_check")
        ),
        sa.CheckConstraint(
            "\"reason\" IN ('bad_data', 'appointment_passed', 'no_skill', 'no_access', 'no_team', 'unreachable', 'too_long', 'window', 'no_time', 'cheaper_later')",
            name=op.f("postponements_reason_check"),
        ),
        sa.ForeignKeyConstraint(
            ["intervention"],
            ["interventions.code"],
            name=op.f("postponements_intervention_fkey"),
            onupdate="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["operation"], ["operations.code"], name=op.f("postponements_operation_fkey"), onupdate="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["plan_id"], ["plans.id"], name=op.f("postponements_plan_id_fkey"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["site"], ["sites.code"], name=op.f("postponements_site_fkey"), onupdate="CASCADE"
        ),
        sa.PrimaryKeyConstraint("plan_id", "intervention", name=op.f("postponements_pkey")),
    )
    op.create_index(op.f("postponements_intervention_idx"), "postponements", ["intervention"], unique=False)
