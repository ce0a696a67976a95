"""Holds every constant of the look-ahead. docs/looking-ahead.md explains the method."""

# These two keep a night within 2 GB.
MOST_SITES = 13_000
MOST_PAIRS = 50_000_000  # of work and teams

# Later days keep hours free for work not yet known. They count as overtime, so known work can have them.
KEPT_FREE_EACH_DAY = 0.02
MOST_KEPT_FREE = 0.1

# The days after the last are not routed. Work is packed into them with rough drives.
DAYS_OF_RECURRENCES = 56  # for which coming occurrences take room
MOST_BASES = 6  # whose teams are tried for one job
NEAR_METRES = 15_000  # Teams that start so much farther than the nearest are tried only when those are full.
SHORT_DRIVE_SECONDS = 600  # between two sites of a route, at best
SECONDS_FOR_A_STRAIGHT_METRE = 0.1  # to a site that has no legs yet
WEIGHT_WITH_NO_ROOM_LATER = 100  # against old work with no date, and parts of long work that has not begun

# Work left beyond the last day will cost a share of a trip: this, and more for each hour that it takes.
SHARE_OF_A_TRIP = 0.15
SHARE_OF_A_TRIP_EACH_HOUR = 0.1
TRIPS_FOR_AGED_WORK = 2  # in place of that share, for work that by its age has to go within the days
WAGES_FOR_UNPLACED_WORK = 2  # for leaving out work with no date, once its own days had no room
# An hour of a later day has a price, as a share of its wages, that rises with the pressure of dated work.
# So a calm company waits for other work nearby, and a busy one uses today's hours before they are gone.
CALM_PRESSURE = 0.4
# Fewer able teams than this cannot share a wave of new work, so their calm ends sooner, in proportion.
TEAMS_FOR_CALM = 3
OVERTIME_PRESSURE = 0.85  # From here the price rises steeply, until overtime today is the cheaper way.
MOST_PRESSURE = 2
STEEPNESS = 6
SHARE_WITHIN_THE_DAYS = 0.8  # of that price, which builds up day by day; the rest falls beyond the last
DAYS_COUNTED = 56  # for the pressure; later weeks are taken to be like these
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
SHARE_FOR_THE_DAY_ALONE = 0.06
SHARE_FOR_WHOLE_TRIPS = 0.15  # If more of the work may wait, more moves take whole trips.
