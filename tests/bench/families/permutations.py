"""Put things in an order, with `all_different` or `circuit`."""

from itertools import chain, combinations, pairwise, product
from math import dist
from random import Random

from neutral import AllDifferent, Circuit, Model, dot, total

from . import graphs


def queens(m: Model, _: Random, side: int) -> None:
    columns = m.integers(side, 1, side)
    for slope in (0, 1, -1):
        lines = [m.named(var + slope * row) if slope else var for row, var in enumerate(columns)]
        m.require(AllDifferent(lines))


def latin(m: Model, dice: Random, side: int) -> None:
    """Complete a Latin square of which a quarter is given."""
    cells = [m.integers(side, 0, side - 1) for _ in range(side)]
    m.require(*map(AllDifferent, chain(cells, zip(*cells, strict=True))))
    down, across = (dice.sample(range(side), side) for _ in range(2))
    for row, column in dice.sample(list(product(range(side), repeat=2)), side * side // 4):
        m.require(cells[row][column].eq((down[row] + across[column]) % side))


def jobs(m: Model, dice: Random, count: int) -> None:
    """Jobs of one time unit, each within a window, with the heavy ones early."""
    possible = dice.sample(range(count), count)
    windows = ((max(0, at - dice.randrange(20)), at + dice.randrange(20)) for at in possible)
    times = [m.integer(release, deadline) for release, deadline in windows]
    m.require(AllDifferent(times))
    m.minimise(dot(graphs.weights(dice, count), times))


def tour(m: Model, dice: Random, count: int) -> None:
    towns = [(dice.randrange(1000), dice.randrange(1000)) for _ in range(count)]
    successors = m.integers(count, 0, count - 1)
    m.require(Circuit(successors))
    legs = [
        m.element([round(dist(town, other)) for other in towns], m.named(successor + 1))
        for town, successor in zip(towns, successors, strict=True)
    ]
    m.minimise(total(legs))


def itinerary(m: Model, dice: Random, count: int) -> None:
    """A tour stated as the town in each place, with a running total of its length."""
    towns = [(dice.randrange(1000), dice.randrange(1000)) for _ in range(count)]
    distances = [round(dist(*pair)) for pair in product(towns, repeat=2)]
    visited = m.integers(count, 0, count - 1)
    m.require(AllDifferent(visited))
    length = m.named(0)
    for here, there in pairwise([*visited, visited[0]]):
        length = m.named(length + m.element(distances, m.named(count * here + there + 1)))
    m.minimise(length)


def deadlines(m: Model, dice: Random, count: int) -> None:
    """Jobs of one time unit, which pay only if they are done in time."""
    times = m.integers(count, 1, count)
    m.require(AllDifferent(times))
    in_time = [m.holds(time <= dice.randint(1, count // 2)) for time in times]
    m.maximise(dot(graphs.weights(dice, count, 1000), in_time))


def prerequisites(m: Model, dice: Random, count: int) -> None:
    """Any order of the courses in which each follows those that it needs."""
    places = m.integers(count, 1, count)
    m.require(AllDifferent(places))
    possible = dice.sample(places, count)
    for _ in range(2 * count):
        sooner, later = sorted(dice.sample(range(count), 2))
        m.require(possible[sooner] + 1 <= possible[later])


def embedding(m: Model, dice: Random, count: int) -> None:
    """Find a small graph within one of three times as many vertices, by its adjacency matrix."""
    hosts = 3 * count
    links = {pair for pair in combinations(range(hosts), 2) if dice.random() < 0.55}
    matrix = [int((min(pair), max(pair)) in links) for pair in product(range(hosts), repeat=2)]
    places, planted = m.integers(count, 0, hosts - 1), dice.sample(range(hosts), count)
    m.require(AllDifferent(places))
    for one, other in combinations(range(count), 2):
        if matrix[hosts * planted[one] + planted[other]] and dice.random() < 0.75:
            index = m.named(hosts * places[one] + places[other] + 1)
            m.require(m.element(matrix, index).eq(1))


SHAPES = {
    queens: (30, 120),
    latin: (15, 40),
    jobs: (40, 400),
    tour: (12, 30),
    itinerary: (12, 30),
    deadlines: (100, 1000),
    prerequisites: (100, 1000),
    embedding: (12, 18),
}
