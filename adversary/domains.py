"""The sets from which a model takes its locations, its agents' attributes and its outcomes.

Their constructors and `distance` are public. Their other methods serve the engines, and may change.
"""

from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.cycle import Cycle
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.interval import Interval
from adversary._domains.spaces.line import Line
from adversary._domains.spaces.plane import Plane
from adversary._domains.spaces.product import PerAgent

__all__ = ["Choice", "Cycle", "Graph", "Interval", "Line", "PerAgent", "Plane"]
