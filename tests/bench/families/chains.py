"""A small choice at each step, tied only to the steps beside it."""

from itertools import pairwise, product
from random import Random

from neutral import Clause, Model, Sum, Table, dot, total

from . import graphs


def states(m: Model, dice: Random, steps: int) -> None:
    """One of five states at each step. A table prices each change that is allowed."""
    chosen, costs = m.integers(steps, 0, 4), m.integers(steps - 1, 0, 50)
    for (before, after), cost in zip(pairwise(chosen), costs, strict=True):
        changes = [(a, b) for a, b in product(range(5), repeat=2) if a == b or dice.random() < 0.6]
        m.require(Table([before, after, cost], [(a, b, dice.randint(0, 50)) for a, b in changes]))
    m.minimise(total(costs))


def windows(m: Model, dice: Random, steps: int) -> None:
    """Work at most four days of any seven."""
    works = m.flags(steps)
    m.require(*(total(works[day : day + 7]) <= 4 for day in range(steps - 6)))
    m.maximise(dot(graphs.weights(dice, steps, 1000), works))


def lots(m: Model, dice: Random, steps: int) -> None:
    """Meet each day's demand, paying to start the machine and to keep stock."""
    stock: Sum = total([])
    costs = []
    for demand in graphs.weights(dice, steps, 10):
        runs, made, left = m.flag(), m.integer(0, 30), m.integer(0, 30)
        m.require(made <= 30 * runs, left.eq(stock + made - demand))
        costs.append(dice.randint(20, 60) * runs + dice.randint(1, 3) * made + left)
        stock = left
    m.minimise(total(costs))


def smooth(m: Model, dice: Random, steps: int) -> None:
    """Change a signal as little as possible, so that it never jumps by more than 10."""
    levels = m.integers(steps, 0, 255)
    for before, after in pairwise(levels):
        m.require(after - before <= 10, before - after <= 10)
    m.minimise(total([m.absolute(level - dice.randint(0, 255)) for level in levels]))


def rising(m: Model, dice: Random, steps: int) -> None:
    """Correct as few readings as possible, so that they never fall."""
    levels = m.integers(steps, 0, 10**6)
    m.require(*(before <= after for before, after in pairwise(levels)))
    m.minimise(total([m.holds(level.ne(dice.randint(0, 10**6))) for level in levels]))


def punctual(m: Model, dice: Random, steps: int) -> None:
    """Do as many jobs as possible in the given order, each by its own deadline."""
    lengths, taken = graphs.weights(dice, steps, 10**5), m.flags(steps)
    clock: Sum = total([])
    for length, takes in zip(lengths, taken, strict=True):
        end = m.integer(0, sum(lengths))
        is_in_time = m.holds(end <= dice.randint(0, sum(lengths) // 4))
        m.require(end.eq(clock + length * takes), Clause([is_in_time], [takes]))
        clock = end
    m.maximise(total(taken))


def battery(m: Model, dice: Random, steps: int) -> None:
    """Work on as many days as the charge allows. Any other day recharges, up to the capacity."""
    capacity, works = 3 * 10**6, m.flags(steps)
    charge: Sum = total([]) + capacity
    for is_working in works:
        drain, gain = dice.randint(1, 10**6), dice.randint(1, 10**6)
        uncapped = m.integer(0, capacity + gain)
        m.require(uncapped.eq(charge + gain - (gain + drain) * is_working))
        charge = m.minimum(uncapped, capacity)
    m.maximise(total(works))


SHAPES = {
    states: (200, 5000),
    windows: (1000, 10_000),
    lots: (60, 1000),
    smooth: (100, 3000),
    rising: (100, 1000),
    punctual: (100, 1000),
    battery: (100, 1000),
}
