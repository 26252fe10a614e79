"""The fewest colours with which neighbours differ."""

from collections import Counter
from itertools import chain, combinations
from math import dist
from random import Random

from neutral import Model, total

from . import graphs


def colour(m: Model, nodes: int, edges: list[graphs.Edge]) -> None:
    enough = 1 + max(Counter(chain(*edges)).values())
    count, colours = m.integer(1, enough), m.integers(nodes, 1, enough)
    m.require(*(var <= count for var in colours))
    m.require(*(colours[a].ne(colours[b]) for a, b in edges))
    m.minimise(count)


def rooms(m: Model, dice: Random, count: int) -> None:
    """Meetings that overlap need different rooms."""
    starts = [dice.randrange(5 * count) for _ in range(count)]
    ends = [start + dice.randint(10, 90) for start in starts]
    pairs = combinations(range(count), 2)
    colour(m, count, [(a, b) for a, b in pairs if starts[a] < ends[b] and starts[b] < ends[a]])


def masts(m: Model, dice: Random, count: int) -> None:
    """Points in the plane clash when they are near."""
    points = [(dice.random(), dice.random()) for _ in range(count)]
    reach = (2.5 / count) ** 0.5
    pairs = combinations(range(count), 2)
    colour(m, count, [(a, b) for a, b in pairs if dist(points[a], points[b]) < reach])


def random(m: Model, dice: Random, nodes: int) -> None:
    """The optimum is often above the largest clique."""
    colour(m, nodes, graphs.sparse(dice, nodes, nodes * nodes // 6))


def flags(m: Model, dice: Random, nodes: int) -> None:
    """The same graphs as `random`, with a Boolean for each node and colour."""
    has, used = [m.flags(10) for _ in range(nodes)], m.flags(10)
    m.require(*(total(colours).eq(1) for colours in has))
    m.require(*(own <= use for colours in has for own, use in zip(colours, used, strict=True)))
    for a, b in graphs.sparse(dice, nodes, nodes * nodes // 6):
        m.require(*(one + other <= 1 for one, other in zip(has[a], has[b], strict=True)))
    m.minimise(total(used))


SHAPES = {rooms: (100, 1500), masts: (200, 3000), random: (35, 70), flags: (35, 50)}
