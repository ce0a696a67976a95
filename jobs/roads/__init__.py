"""Legs by road, from an OSRM server and the cache of its answers."""

from jobs.roads.fetch import lay_road_legs
from jobs.roads.server import RoadServer

__all__ = ["RoadServer", "lay_road_legs"]
