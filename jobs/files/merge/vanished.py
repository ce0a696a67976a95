"""Open work that a mapping loaded before, and that its file no longer gives."""

from collections.abc import Mapping

from jobs.files.findings import Findings, Place
from jobs.files.records.batch import Batch
from jobs.runtime.errors import InputError
from jobs.runtime.text import counted, first_few
from models.text.spelling import folded, natural_order, quoted, tidy

_MOST_NAMED = 50


def work_to_close(
    batches: list[Batch], loaded: Mapping[str, bool], findings: Findings, *, complete: bool, force: bool
) -> dict[str, list[str]]:
    """The codes for each status. `batches` are one mapping's, with their faulty rows.

    `loaded` says of each piece of its open work whether a team has been there.
    """
    place = Place(", ".join(dict.fromkeys(batch.source for batch in batches)))
    codes = [record["code"] for batch in batches for record in batch.records.values()]
    lost = {folded(cell) for batch in batches for cells in batch.lost_rows.values() for cell in cells}
    given = set(codes)
    gone = sorted(
        (code for code in loaded if tidy(code) not in given and folded(code) not in lost), key=natural_order
    )
    if not gone:
        return {}
    if not complete:
        left_out = {code for batch in batches for code in batch.left_out}
        for what, some in (
            ("the file now lacks", [code for code in gone if code not in left_out]),
            ("the mapping's `only` now leaves out", [code for code in gone if code in left_out]),
        ):
            advice = (
                "It is still planned. If the file holds all open work, add complete = true to the mapping."
            )
            if some:
                findings.warn(place, f"{what} open work that was loaded before: {_listed(some)}. {advice}")
        return {}
    has_lost_joined_codes = any(batch.lost_rows and " + " in batch.headers["code"] for batch in batches)
    if has_lost_joined_codes or not all(isinstance(code, str) for code in codes):
        message = "nothing was closed, as a skipped row has no code that can be read."
        findings.warn(place, f"{message} The file lacks {_listed(gone)}.")
        return {}
    if 2 * len(gone) > len(loaded) and not force:
        raise InputError(
            f"Nothing was loaded: {place} would close {len(gone):,} of the mapping's "
            f"{counted(len(loaded), 'open intervention')}: {_listed(gone)}. "
            "Check that the export is whole. If it is, import it with --force."
        )
    return {
        "done": [code for code in gone if loaded[code]],
        "cancelled": [code for code in gone if not loaded[code]],
    }


def _listed(codes: list[str]) -> str:
    return ", ".join(first_few(list(map(quoted, codes)), _MOST_NAMED)).rstrip(".")
