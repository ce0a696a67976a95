"""Makes sites from the coordinates on mapped rows of work."""

from dataclasses import replace

from jobs.files.findings import Findings, Place
from jobs.files.records.batch import FAULTY, Batch, Values
from jobs.files.sources.mapping import COORDINATES, SITE_COLUMNS, TABLES
from models.spelling import quoted

_CODE_DECIMALS = 5  # about a metre


def split_off_sites(batch: Batch, findings: Findings) -> list[Batch]:
    """The batch without its site columns, and the sites that they describe."""
    present = {name: own for name, own in SITE_COLUMNS.items() if name in batch.headers}
    if not present or "site" not in batch.table.specs:
        return [batch]
    if "latitude" not in present:
        for name in present:
            message = "it was not read, as a site is made only from a latitude and a longitude."
            findings.warn(Place(batch.source, None, batch.headers[name]), message)
    sites: dict[str, tuple[int, Values]] = {}
    for number, record in batch.records.items():
        site = {own: record.pop(name) for name, own in present.items()}
        point = [site.get(name) for name in COORDINATES]
        if "latitude" not in present or (point == [None, None] and record.get("site")):
            continue
        for name in COORDINATES:
            if site.get(name) is None:
                findings.fault(
                    batch.place(number, name), "it is empty. Give both coordinates, or a known site."
                )
        if None in point or FAULTY in point or record.get("site") is FAULTY:
            record["site"] = FAULTY
            continue
        if not record.get("site"):
            site |= {name: round(site[name], _CODE_DECIMALS) for name in COORDINATES}
            record["site"] = "{latitude:.{0}f},{longitude:.{0}f}".format(_CODE_DECIMALS, **site)
        first_row, first = sites.setdefault(record["site"], (number, {"code": record["site"], **site}))
        if any(first[name] != site[name] for name in COORDINATES):
            message = (
                f"site {quoted(record['site'])} has other coordinates in row {first_row}, which are kept."
            )
            findings.warn(batch.place(number, "latitude"), message)
    headers = {own: batch.headers[name] for name, own in present.items()}
    return [
        batch,
        replace(batch, table=TABLES["sites"], headers=headers, records=dict(sites.values()), is_implied=True),
    ]
