"""Calendar files and invitations: what, when in the listener's time zone, and where."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import Any

import icalendar

from livereader.document import Kind
from livereader.errors import InputError
from livereader.files import limits
from livereader.files.flow import Item, Paragraph, date_text

_PERIODS = {"DAILY": "day", "WEEKLY": "week", "MONTHLY": "month", "YEARLY": "year", "HOURLY": "hour"}
_DAYS = {name[:2].upper(): name for name in "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()}  # noqa: SIM905
_PLAIN_RULE = {"FREQ", "INTERVAL", "COUNT", "UNTIL", "BYDAY", "WKST"}


def _local(when: date) -> date:
    return when.astimezone() if isinstance(when, datetime) and when.tzinfo else when


def _moment(when: date) -> str:
    return f"{when:%A} {date_text(when)}" + (f", {when:%H:%M}" if isinstance(when, datetime) else "")


def _when(event: Any) -> str:
    if not (field := event.get("DTSTART") or event.get("DUE")):
        return ""
    start, length, zone = _local(field.dt), event.get("DURATION"), field.params.get("TZID")
    end = _local(event["DTEND"].dt) if "DTEND" in event else start + length.dt if length else start
    if not isinstance(start, datetime):  # its end is the day after its last
        last = end - timedelta(days=1)
        return _moment(start) + (f" until {_moment(last)}" if last > start else ", all day")
    until = f"{end:%H:%M}" if isinstance(end, datetime) and end.date() == start.date() else _moment(end)
    unknown = f", in the time zone {zone}" if zone and not start.tzinfo else ""
    return _moment(start) + f" until {until}" * (end != start) + unknown


def _repeats(rule: Any) -> str:
    period, interval = _PERIODS.get(rule.get("FREQ", [""])[0]), rule.get("INTERVAL", [1])[0]
    days = [_DAYS.get(day) for day in rule.get("BYDAY", ())]
    if not period or None in days or set(rule) - _PLAIN_RULE:
        return "by a rule that your calendar program can show"
    parts = [f"every {interval} {period}s" if interval > 1 else f"every {period}", *filter(None, days)]
    parts += [f"{count} times" for count in rule.get("COUNT", ())]
    return ", ".join(parts + [f"until {date_text(_local(last))}" for last in rule.get("UNTIL", ())])


def _event(event: Any, is_cancelled: bool) -> Iterator[Item]:
    is_cancelled |= str(event.get("STATUS", "")).upper() == "CANCELLED"
    yield Paragraph("Cancelled: " * is_cancelled + str(event.get("SUMMARY", "Appointment")), Kind.HEADING)
    host, rule = event.get("ORGANIZER"), event.get("RRULE")
    facts = {
        "When": _when(event),
        "Repeats": rule and _repeats(rule) + ", with exceptions" * ("EXDATE" in event),
        "Where": event.get("LOCATION"),
        "Organiser": host and (host.params.get("CN") or host.rpartition(":")[2]),
    }
    yield from (Paragraph(f"{name}: {value}", Kind.LIST_ITEM) for name, value in facts.items() if value)
    yield Paragraph(str(event.get("DESCRIPTION", "")))


def calendar_items(text: str) -> Iterator[Item]:
    try:
        if not (calendars := icalendar.Calendar.from_ical(text.strip().encode(errors="replace"), multiple=True)):
            raise InputError(limits.DAMAGED)
        for calendar in calendars:
            for event in (*calendar.walk("VEVENT"), *calendar.walk("VTODO")):
                yield from _event(event, str(calendar.get("METHOD", "")).upper() == "CANCEL")
    except (ValueError, TypeError, AttributeError, OverflowError) as error:
        raise InputError(limits.DAMAGED) from error
