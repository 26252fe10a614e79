"""A few integers, and much arithmetic on them."""

from math import prod
from random import Random

from neutral import AllDifferent, Model, dot, total


def periods(m: Model, dice: Random, count: int) -> None:
    """The first time at which several cycles are each at a given point."""
    lengths = dice.sample([307, 311, 313, 317, 331, 337, 347, 349], count)
    time = m.integer(0, prod(lengths))
    m.require(*(m.remainder(time, length).eq(dice.randrange(length)) for length in lengths))
    m.minimise(time)


def collinear(m: Model, dice: Random, count: int) -> None:
    """The line through two points on which most points lie."""
    points = [divmod(cell, 200) for cell in dice.sample(range(200 * 200), count)]
    first, second = m.integers(2, 1, count)
    m.require(first + 1 <= second)
    (x, other_x), (y, other_y) = (
        (m.element(axis, first), m.element(axis, second)) for axis in zip(*points, strict=True)
    )
    across, up = m.named(other_x - x), m.named(other_y - y)
    on_line = (m.times(across, b - y).eq(m.times(up, a - x)) for a, b in points)
    m.maximise(total(map(m.holds, on_line)))


def residues(m: Model, dice: Random, count: int) -> None:
    """Move numbers as little as possible, so that all leave the same remainder."""
    common, moves = m.integer(0, 6), []
    for _ in range(count):
        number = m.integer(0, 10**9)
        m.require(m.remainder(number, 7).eq(common))
        moves.append(m.absolute(number - dice.randrange(10**9)))
    m.minimise(total(moves))


def average(m: Model, dice: Random, count: int) -> None:
    """A third of the items, with the most value for each thousand units of weight."""
    chosen = m.flags(count)
    value, weight = (dot((dice.randint(1, 10**5) for _ in chosen), chosen) for _ in range(2))
    rate = m.integer(0, 10**6)
    m.require(total(chosen).eq(count // 3), m.times(rate, weight) <= 1000 * value)
    m.maximise(rate)


def box(m: Model, dice: Random, primes: int) -> None:
    """The box of a given volume whose whole sides add up to the least."""
    volume = prod(dice.sample([2, 3, 5, 7, 11, 13, 101, 103, 1009, 1013], primes))
    sides = m.integers(3, 1, 200_000)
    m.require(m.times(m.times(sides[0], sides[1]), sides[2]).eq(volume))
    m.minimise(total(sides))


def distinct(m: Model, dice: Random, count: int) -> None:
    """Different numbers with a given sum, of which the greatest is least."""
    numbers, greatest = m.integers(count, 1, 10**6), m.integer(1, 10**6)
    m.require(AllDifferent(numbers), total(numbers).eq(dice.randint(10**5, 9 * 10**5) * count))
    m.require(*(number <= greatest for number in numbers))
    m.minimise(greatest)


def centroid(m: Model, dice: Random, count: int) -> None:
    """The lattice point with the least sum of squared distances to given points."""
    place = m.integers(2, 0, 10**6)
    gaps = [m.named(axis - dice.randrange(10**6)) for _ in range(count) for axis in place]
    m.minimise(total(m.times(gap, gap) for gap in gaps))


def nudges(m: Model, dice: Random, count: int) -> None:
    """Make crowded numbers in a huge range differ, and move them as little as possible."""
    numbers, middle = m.integers(count, 0, 10**9), dice.randrange(10**8, 10**9 - count)
    m.require(AllDifferent(numbers))
    m.minimise(total(m.absolute(it - middle - dice.randrange(count // 2)) for it in numbers))


SHAPES = {
    periods: (3, 6),
    collinear: (20, 80),
    residues: (20, 200),
    average: (30, 300),
    box: (6, 10),
    distinct: (10, 50),
    centroid: (50, 500),
    nudges: (10, 40),
}
