"""Flags sites whose coordinates are probably wrong."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from jobs.files.findings import Findings, Place
from jobs.files.merging import Merged, Stored, after
from jobs.files.records import FAULTY
from jobs.files.spelling import quoted

# A site is far at ten times the usual distance, within these bounds.
FAR_KM = (150, 500)
_EARTH_RADIUS_KM = 6371
_MAX_NAMED = 10

Points = NDArray[np.float64]  # a row of latitude and longitude for each


def flag_odd_sites(stored: Stored, merged: Merged, findings: Findings) -> None:
    """Sites are measured from the teams' depots, since most of them, or all, may be wrong together."""
    rows = merged["sites"]
    sites = {
        key[0]: (site["latitude"], site["longitude"]) for key, site in after("sites", stored, merged).items()
    }
    depots = {team["start_site"] for team in after("teams", stored, merged).values()} & sites.keys()
    depots_changed = any(row.values != row.stored for row in merged["teams"].values()) or any(
        row.values != row.stored for key, row in rows.items() if key[0] in depots
    )
    remarks = dict.fromkeys(
        (code for code, point in sites.items() if point == (0, 0)),
        ("", "is at (0, 0), in the sea off Africa. Are its coordinates missing?"),
    )
    located = {code: point for code, point in sites.items() if FAULTY not in point and code not in remarks}
    remarks |= _far_sites(located, depots & located.keys())
    remarks = {code: remark for code, remark in remarks.items() if depots_changed or (code,) in rows}
    for code, (distance, remark) in remarks.items():
        place = rows[code,].place() if (code,) in rows else Place("the stored sites")
        subject = (
            f"site {quoted(code)} {distance}"
            if len(remarks) <= _MAX_NAMED
            else f"each site {distance and 'is far '}"
        )
        findings.warn(place, subject + remark)


def _far_sites(sites: dict[str, tuple[float, float]], depots: set[str]) -> dict[str, tuple[str, str]]:
    """For each, the distance and the rest of a sentence."""
    others = {code: point for code, point in sites.items() if code not in depots}
    if len(sites) < 2 or not others:
        return {}
    points = _points(others.values())
    if not depots:
        middle = points[np.argmin(_nearest_km(points, np.median(points, axis=0, keepdims=True)))]
        return _far_from(others, middle[np.newaxis], "the other sites")
    bases = {code: sites[code] for code in sorted(depots)}
    name = f"the depot {quoted(next(iter(bases)))}" if len(bases) == 1 else "the nearest depot"
    far = _far_from(others, _points(bases.values()), name)
    if len(far) == len(others) > 1:
        return {
            code: (km, f"{remark} All sites are, so check the depot too.")
            for code, (km, remark) in far.items()
        }
    return far | _far_from(bases, points, "the other sites")


def _far_from(
    sites: dict[str, tuple[float, float]], anchors: Points, name: str
) -> dict[str, tuple[str, str]]:
    points = _points(sites.values())
    km, swapped_km = _nearest_km(points, anchors), _nearest_km(points[:, ::-1], anchors)
    limit_km = np.clip(10 * np.median(km), *FAR_KM)
    far = {}
    for code, distance, swapped in zip(sites, km, swapped_km, strict=True):
        if distance > limit_km:
            ending = (
                ": latitude and longitude swapped?" if swapped <= limit_km else ". Check its coordinates."
            )
            far[code] = (f"is {distance:,.0f} km ", f"from {name}{ending}")
    return far


def _points(pairs: Iterable[tuple[float, float]]) -> Points:
    return np.array(list(pairs), dtype=np.float64)


def _nearest_km(points: Points, anchors: Points) -> NDArray[np.float64]:
    """From each point to its nearest anchor, to within a few kilometres."""
    directions = _directions(points)
    cosines = np.full(len(points), -1.0)
    for anchor in _directions(np.unique(anchors.round(1), axis=0)):
        np.maximum(cosines, directions @ anchor, out=cosines)
    return _EARTH_RADIUS_KM * np.arccos(cosines.clip(max=1))


def _directions(points: Points) -> NDArray[np.float64]:
    north, east = np.radians(points).T
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
