-- The function below runs as its owner, so nobody's temporary table may stand in for ours.
SELECT set_config('search_path', quote_ident(current_schema()) || ', pg_temp', true);

-- Carries an intervention's status to the stop that holds it, whoever changes that status.
CREATE FUNCTION carry_status_to_plans() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    -- Lock.WRITING: wait for a plan that is being stored, which may hold this intervention.
    PERFORM pg_advisory_xact_lock_shared(1129465175, 3);
    IF NEW.status <> 'open' THEN
        UPDATE assignments SET outcome = NEW.status, reported_at = now()
        WHERE intervention = NEW.code AND is_current AND outcome IS NULL;
    ELSE
        -- Reopened while its sheet is still good: the day holds it again, so it is not done twice.
        UPDATE assignments SET outcome = NULL, reported_at = NULL
        WHERE intervention = NEW.code AND plan_id = (
            SELECT p.id FROM assignments a JOIN plans p ON p.id = a.plan_id
            WHERE a.intervention = NEW.code AND p.is_current AND a.outcome <> 'missed'
              AND p.plan_date >= (now() AT TIME ZONE p.timezone)::date
            ORDER BY p.plan_date DESC LIMIT 1
        );
    END IF;
    RETURN NULL;
END $$;

-- Deferred, so that a transaction that someone leaves open cannot hold up the night.
CREATE CONSTRAINT TRIGGER carry_status_to_plans AFTER UPDATE OF status ON interventions
DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.status <> NEW.status)
EXECUTE FUNCTION carry_status_to_plans();

-- A shift may run past midnight, so the route must be over as well as the date.
CREATE FUNCTION day_has_passed(plan_date date, zone text, returns_at timestamptz, moment timestamptz)
RETURNS boolean LANGUAGE sql STABLE
RETURN plan_date < (moment AT TIME ZONE zone)::date AND returns_at <= moment;
