"""Names the days of the week, as people write them in English and Italian."""

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
FULL_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_OTHER_NAMES = (
    "mo mondays lu lun lunedì lunedi",
    "tu tues tuesdays ma mar martedì martedi",
    "we weds wednesdays me mer mercoledì mercoledi",
    "th thur thurs thursdays gi gio giovedì giovedi",
    "fr fridays ve ven venerdì venerdi",
    "sa saturdays sab sabato",
    "su sundays do dom domenica",
)
WEEKDAY_OF = {
    name: day
    for day, full, others in zip(WEEKDAYS, FULL_NAMES, _OTHER_NAMES, strict=True)
    for name in (day, full, *others.split())
}
