"""A domain from the JSON that its `to_dict` wrote."""

from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.cycle import Cycle
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import is_numeral
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.interval import Interval
from adversary._domains.spaces.line import Line
from adversary._domains.spaces.plane import Plane
from adversary._domains.spaces.product import PerAgent, Product
from adversary._errors import InputError, brief
from adversary._numbers.parsing import parse_number


def domain_from_dict(data: object) -> Domain:
    """The inverse of `Domain.to_dict`."""
    match data:
        case {"kind": "interval", "low": str(low), "high": str(high)}:
            return Interval(low, high)
        case {"kind": "line"}:
            return Line()
        case {"kind": "cycle"}:
            return Cycle()
        case {"kind": "graph", "edges": list(edges)}:
            return Graph(edges)
        case {"kind": "plane", "norm": "1" | "2" | "inf" as norm}:
            return Plane(float(norm))
        case {"kind": "choice", "values": list(values)}:
            return Choice(*map(_value, values))
        case {"kind": "tuple", "parts": list(parts)}:
            return Product(tuple(map(domain_from_dict, parts)))
        case {"kind": "per_agent", "domain": domain}:
            return PerAgent(domain_from_dict(domain))
    raise InputError(f"{brief(data)} describes no domain. Run the command that wrote it again.")


def _value(data: object) -> object:
    if isinstance(data, list):
        return tuple(map(_value, data))
    return parse_number(data) if isinstance(data, str) and is_numeral(data) else data
