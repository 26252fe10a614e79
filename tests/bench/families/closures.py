"""Choose things that gain or cost, where one choice brings others with it."""

from itertools import product
from random import Random

from neutral import Clause, Model, dot, total

from . import graphs


def projects(m: Model, dice: Random, count: int) -> None:
    """Each project that gains needs a few tools that cost."""
    done, bought = m.flags(count // 2), m.flags(count // 2)
    for project in done:
        m.require(*(Clause([tool], [project]) for tool in dice.sample(bought, dice.randint(1, 6))))
    gains, costs = (graphs.weights(dice, count // 2, 1000) for _ in range(2))
    m.maximise(dot(gains, done) - dot(costs, bought))


def pit(m: Model, dice: Random, side: int) -> None:
    """A block can be dug only after the nine above it."""
    dug = {block: m.flag() for block in product(range(side), repeat=3)}
    for ((depth, x, y), var), dx, dy in product(dug.items(), (-1, 0, 1), (-1, 0, 1)):
        if above := dug.get((depth - 1, x + dx, y + dy)):
            m.require(Clause([above], [var]))
    worth = (dice.randint(50, 900) if dice.random() < 0.04 else -dice.randint(5, 30) for _ in dug)
    m.maximise(dot(worth, dug.values()))


def cut(m: Model, dice: Random, side: int) -> None:
    """Each pixel prefers a side, and neighbours on different sides cost."""
    bright = m.flags(side * side)
    borders = [m.holds(bright[a].ne(bright[b])) for a, b in graphs.grid(dice, side, holes=0)]
    leanings = (dice.randint(-100, 100) for _ in bright)
    m.minimise(dot(leanings, bright) + total(dice.randint(1, 50) * border for border in borders))


SHAPES = {projects: (1000, 10_000), pit: (10, 21), cut: (20, 57)}
