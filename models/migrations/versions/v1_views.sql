CREATE VIEW current_assignments AS
SELECT p.plan_date, a.team, a.position, a.intervention, a.priority, a.site, a.starts_at, a.ends_at,
       a.site_name, a.operation, a.drive_km, a.work_minutes, a.outcome, p.revision
FROM assignments a
JOIN plans p ON p.id = a.plan_id
WHERE p.is_current
ORDER BY p.plan_date, a.team, a.position;

COMMENT ON VIEW current_assignments IS 'One row for each stop of a current plan.';
COMMENT ON COLUMN current_assignments.position IS 'The stop''s number on the sheet, from 1.';
COMMENT ON COLUMN current_assignments.drive_km IS 'From the stop before, or from the start site.';
COMMENT ON COLUMN current_assignments.outcome IS 'done, missed or cancelled; empty until it is reported.';

CREATE VIEW postponed_interventions AS
SELECT DISTINCT ON (i.code)
       i.code AS intervention, p.plan_date, i.priority, i.site, i.due_date,
       count(*) OVER each_one AS times_postponed,
       min(p.plan_date) OVER each_one AS first_postponed_on,
       o.reason, o.detail, o.is_due, i.operation, o.cost
FROM interventions i
JOIN postponements o ON o.intervention = i.code
JOIN plans p ON p.id = o.plan_id AND p.is_current
WHERE i.status = 'open'
  AND NOT EXISTS (SELECT FROM assignments a WHERE a.intervention = i.code AND a.is_current AND a.outcome IS NULL)
WINDOW each_one AS (PARTITION BY i.code)
ORDER BY i.code, p.plan_date DESC;

COMMENT ON VIEW postponed_interventions IS
    'One row for each open intervention that a current plan left out and that no plan holds.';
COMMENT ON COLUMN postponed_interventions.plan_date IS 'The latest day that left it out.';
COMMENT ON COLUMN postponed_interventions.times_postponed IS 'The days whose current plan left it out.';
COMMENT ON COLUMN postponed_interventions.detail IS 'The specifics of the reason, and what would help.';
COMMENT ON COLUMN postponed_interventions.is_due IS 'Routine work that should not have waited on that day.';
COMMENT ON COLUMN postponed_interventions.cost IS 'What that day''s plan counted for the wait.';

CREATE VIEW unreported_interventions AS
SELECT a.intervention, p.plan_date, a.team, a.priority, a.site, i.recurrence
FROM assignments a
JOIN plans p ON p.id = a.plan_id
JOIN routes r ON (r.plan_id, r.team) = (a.plan_id, a.team)
JOIN interventions i ON i.code = a.intervention
WHERE a.is_current AND a.outcome IS NULL AND day_has_passed(p.plan_date, p.timezone, r.returns_at, now())
ORDER BY p.plan_date, a.team, a.position;

COMMENT ON VIEW unreported_interventions IS 'One row for each assignment whose day has passed with no report.';
COMMENT ON COLUMN unreported_interventions.recurrence IS 'It gets no new occurrence until this one is closed.';

CREATE VIEW plan_summaries AS
SELECT p.plan_date, p.revision,
       (SELECT count(*) FROM assignments a WHERE a.plan_id = p.id) AS assigned,
       (SELECT count(*) FROM postponements o WHERE o.plan_id = p.id) AS postponed,
       round(p.km, 1) AS km, round(p.overtime_minutes, 1) AS overtime_minutes,
       round(p.total_cost, 2) AS total_cost, round(p.travel_cost, 2) AS travel_cost,
       round(p.overtime_cost, 2) AS overtime_cost, round(p.callout_cost, 2) AS callout_cost,
       round(p.postponement_cost, 2) AS postponement_cost, round(p.wage_cost, 2) AS wage_cost,
       p.currency, p.made_at
FROM plans p
WHERE p.is_current
ORDER BY p.plan_date;

COMMENT ON VIEW plan_summaries IS 'One row for each current plan.';
COMMENT ON COLUMN plan_summaries.total_cost IS 'Travel, overtime, call-outs and postponement.';
COMMENT ON COLUMN plan_summaries.wage_cost IS 'Regular wages: paid either way, so not in the total.';

CREATE VIEW backlog AS
SELECT i.code AS intervention, i.priority, i.site, i.operation, i.due_date,
       ARRAY(SELECT DISTINCT lower(btrim(s)) FROM unnest(o.skills) s WHERE btrim(s) <> '' ORDER BY 1) AS skills,
       coalesce(i.minutes, o.minutes) AS minutes,
       current_date - greatest(i.created_at::date, i.earliest_date, i.appointment_date) AS age_days
FROM interventions i
JOIN operations o ON o.code = i.operation
WHERE i.status = 'open'
  AND coalesce(greatest(i.earliest_date, i.appointment_date) <= current_date, true)
  AND NOT EXISTS (SELECT FROM assignments a WHERE a.intervention = i.code AND a.is_current AND a.outcome IS NULL);

COMMENT ON VIEW backlog IS 'One row for each open intervention that could be done by now and that no plan holds.';
COMMENT ON COLUMN backlog.age_days IS 'Since it was entered, or since its first possible day if that is later.';

CREATE VIEW backlog_by_age AS
SELECT band.age, band.from_days, skill, count(*) AS interventions, round(sum(b.minutes) / 60, 1) AS hours
FROM backlog b
JOIN (VALUES ('0-6 days', 0, 7), ('7-29 days', 7, 30), ('30-89 days', 30, 90), ('90+ days', 90, 1000000))
    AS band (age, from_days, to_days)
    ON greatest(b.age_days, 0) >= band.from_days AND b.age_days < band.to_days
LEFT JOIN unnest(b.skills) AS skill ON true
GROUP BY band.age, band.from_days, skill
ORDER BY band.from_days DESC, skill;

COMMENT ON VIEW backlog_by_age IS
    'The backlog by age and skill. Work that needs two skills counts under both, so do not add skills up.';
COMMENT ON COLUMN backlog_by_age.skill IS 'Empty for work that needs none.';
