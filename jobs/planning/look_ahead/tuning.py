"""Holds every constant of the look-ahead. docs/looking-ahead.md explains the method."""

# These two keep a night within 2 GB.
MOST_SITES = 13_000
MOST_PAIRS = 50_000_000  # of work and teams

# Later days keep hours free for work not yet known. They count as overtime, so known work can have them.
KEPT_FREE_EACH_DAY = 0.02
MOST_KEPT_FREE = 0.1
SECONDS_OF_A_PART = 6 * 3600  # of long work that has not been cut yet

# Work left beyond the last day will cost a share of a trip: this, and more for each hour that it takes.
SHARE_OF_A_TRIP = 0.15
SHARE_OF_A_TRIP_EACH_HOUR = 0.1
TRIPS_FOR_AGED_WORK = 2  # in place of that share, for work that by its age has to go within the days
WAGES_FOR_UNPLACED_WORK = 2  # for leaving out work with no date, once its own days had no room
# An hour of a later day has a price, as a share of its wages, that rises with the pressure of dated work.
# So a calm company waits for other work nearby, and a busy one uses today's hours before they are gone.
CALM_PRESSURE = 0.4
OVERTIME_PRESSURE = 0.85  # From here the price rises steeply, until overtime today is the cheaper way.
MOST_PRESSURE = 2
STEEPNESS = 6
SHARE_WITHIN_THE_DAYS = 0.8  # of that price, which builds up day by day; the rest falls beyond the last
WORKING_DAYS_A_WEEK = 5  # beyond the last day
TIE_BREAK = 1e-3  # of the wages for a stop, for each day
UNDATED_SHARE_OF_WAGES_EACH_DAY = 0.1
HOURS_FOR_A_LATE_DAY = 10  # of a team's wages
TODAYS_WEIGHT = 10  # of a last chance today, against one on a later day

# With a standing backlog, some work with no date goes whatever it costs, so that none waits for ever.
OVERDUE_FACTOR = 2  # times max_postponements
TEAMS_FOR_EACH_OVERDUE = 4

# The search's budget is shared among its rounds.
SHARE_FOR_DATED_WORK = 0.5  # times its share of the work
LEAST_SHARE_FOR_DATED_WORK = 0.05
SHARE_FOR_THE_DAY_ALONE = 0.12
