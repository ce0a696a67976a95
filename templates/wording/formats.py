"""Writes dates, times, numbers and money as a locale does."""

from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cached_property, lru_cache
from zoneinfo import ZoneInfo

from babel import Locale, UnknownLocaleError, dates, numbers, units

from templates.style import StyleError

NO_BREAK = "\N{NO-BREAK SPACE}"


def parse_locale(name: str) -> Locale:
    try:
        return Locale.parse(name.strip().replace("-", "_"))
    except (ValueError, UnknownLocaleError):
        raise StyleError(
            f'locale: there is no locale "{name}". Use one such as en, en_GB or it_IT.'
        ) from None


@lru_cache(maxsize=4096)
def _with_unit(value: float, unit: str, locale: Locale) -> str:
    return units.format_unit(value, unit, "short", locale=locale).replace(" ", NO_BREAK)


@dataclass(frozen=True)
class Formats:
    """Formats values. Each public method is a filter in the templates, and a format in language files."""

    locale: Locale
    zone: ZoneInfo
    currency: str
    plan_date: date

    def clock(self, when: datetime | time) -> str:
        """Returns the time on the company's wall clock, with +1 after midnight."""
        if isinstance(when, time):
            return self._clock_pattern.apply(when, self.locale).replace(" ", NO_BREAK)
        local = when.astimezone(self.zone)
        days_later = (local.date() - self.plan_date).days
        return self.clock(local.time()) + (f"{NO_BREAK}{days_later:+}" if days_later else "")

    def moment(self, when: datetime) -> str:
        local = when.astimezone(self.zone)
        return f"{self.day(local.date())}, {self.clock(local.time())}"

    def day(self, day: date) -> str:
        return dates.format_date(day, "medium", self.locale)

    def short_day(self, day: date) -> str:
        """Returns the date with its weekday, and no year."""
        return dates.format_skeleton("MMMEd", datetime.combine(day, time()), locale=self.locale)

    def full_day(self, day: date) -> str:
        text = dates.format_date(day, "full", self.locale)
        return text[:1].upper() + text[1:]

    def duration(self, minutes: float) -> str:
        hours, rest = divmod(max(round(minutes), 1 if minutes else 0), 60)
        parts = [_with_unit(hours, "duration-hour", self.locale)] if hours else []
        if rest or not hours:
            parts.append(_with_unit(rest, "duration-minute", self.locale))
        return NO_BREAK.join(parts)

    def distance(self, km: float) -> str:
        if 0 < km < 0.9995:
            return _with_unit(round(km * 1000), "length-meter", self.locale)
        return _with_unit(round(km, 1), "length-kilometer", self.locale)

    def money(self, amount: float) -> str:
        return numbers.format_currency(amount, self.currency, locale=self.locale)

    def number(self, value: float) -> str:
        return numbers.format_decimal(round(value, 2), locale=self.locale)

    def quantity(self, value: float) -> str:
        return numbers.format_decimal(round(value, 6), locale=self.locale, decimal_quantization=False)

    @cached_property
    def _clock_pattern(self) -> dates.DateTimePattern:
        # Plain "en" would mean the American clock, which only those who name their country should get.
        return dates.parse_pattern(self.locale.time_formats["short"] if self.locale.territory else "HH:mm")


FORMAT_NAMES = tuple(name for name, member in vars(Formats).items() if callable(member) and name[0] != "_")
