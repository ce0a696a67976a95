"""What other systems call our columns, in English and Italian."""

import re

from models.text.spelling import folded, name_key

# The likelier come first. A header matches if it is the words, or if it holds them.
_NAMES = {
    "latitude": "latitude, lat, latitudine, y",
    "longitude": "longitude, lon, lng, long, longitudine, x",
    "appointment_date": "appointment, appuntamento, booked, scheduled, visit date",
    "due_date": "due, deadline, scadenza, target date, target dt, target finish, entro, sla",
    "earliest_date": "earliest, not before, target start",
    "window_start": "window start, from, dalle, start time, ora inizio",
    "window_end": "window end, to, alle, end time, ora fine",
    "minutes": "minutes, duration, durata, hours, minuti, ore, min, mins, hrs, estdur",
    "priority": "priority, prio, priorità, urgency, urgenza",
    "status": "status, stato, state",
    "site_contact": "contact, caller, referente, contatto, phone, telefono, tel",
    "site_address": "address, indirizzo, location, street, via, ubicazione",
    "site_name": "site name, customer, cliente, client, name, nome",
    "operation": "operation, work type, job type, request type, type, tipo, category, task, intervento",
    "site": "site, sito, impianto",
    "notes": "notes, note, description, descrizione, comments, summary, descriptor, details",
    "code": "code, wo, wonum, work order, order, ticket, odl, ordine, codice, id, key, number, no, ref",
}
NAMES = {column: names.split(", ") for column, names in _NAMES.items()}
ALL_NAMES = {name_key(name) for names in NAMES.values() for name in names}
_ONLY_ALONE = {"x", "y", "from", "to", "site", "name", "nome", "street", "via", "long", "state"}
_NOT_OF_WORK = re.compile("street|location|address|vehicle|facility|agency")  # as in Street type


def likeness(header: str, column: str) -> int:
    """0 for none."""
    words = " ".join(re.findall(r"[^\W_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header))))
    for rank, name in enumerate([column, *NAMES[column]]):
        if name_key(header) == name_key(name):
            return 100 - rank
    if column in ("operation", "code", "site_name") and _NOT_OF_WORK.search(words):
        return 0
    holds = (f" {name} " in f" {words} " and name not in _ONLY_ALONE for name in NAMES[column])
    return next((50 - rank for rank, is_held in enumerate(holds) if is_held), 0)
