"""Choose the most valuable things that fit."""

from random import Random

from neutral import AllDifferent, Model, dot, total

from . import graphs


def independent(m: Model, dice: Random, count: int) -> None:
    """Values have nothing to do with weights."""
    taken, sizes = m.flags(count), graphs.weights(dice, count, 1000)
    m.require(dot(sizes, taken) <= sum(sizes) // 3)
    m.maximise(dot(graphs.weights(dice, count, 1000), taken))


def correlated(m: Model, dice: Random, count: int) -> None:
    """Each value is the weight and a constant, which makes the linear bound weak."""
    taken, sizes = m.flags(count), graphs.weights(dice, count, 1000)
    m.require(dot(sizes, taken) <= sum(sizes) // 2)
    m.maximise(dot((size + 100 for size in sizes), taken))


def several(m: Model, dice: Random, count: int) -> None:
    """Three limits at once."""
    taken = m.flags(count)
    for _ in range(3):
        sizes = graphs.weights(dice, count)
        m.require(dot(sizes, taken) <= sum(sizes) // 3)
    m.maximise(dot(graphs.weights(dice, count), taken))


def separate(m: Model, dice: Random, sacks: int) -> None:
    """Many sacks, each with its own things and two limits."""
    values = []
    for taken in (m.flags(25) for _ in range(sacks)):
        for sizes in (graphs.weights(dice, 25, 1000) for _ in range(2)):
            m.require(dot(sizes, taken) <= sum(sizes) // 3)
        values.append(dot(graphs.weights(dice, 25, 1000), taken))
    m.maximise(total(values))


def coins(m: Model, dice: Random, kinds: int) -> None:
    """The fewest coins that make an exact amount, with a few of each kind."""
    used, values = m.integers(kinds, 0, 5), graphs.weights(dice, kinds, 10_000)
    m.require(dot(values, used).eq(sum(value * dice.randint(0, 2) for value in values)))
    m.minimise(total(used))


def shares(m: Model, dice: Random, count: int) -> None:
    """Share out a total, where each share earns a percentage that is rounded down."""
    whole = 4 * count + 3
    given, earned = [m.integer(dice.randint(0, 3), whole) for _ in range(count)], []
    for share in given:
        earned.append(m.integer(0, 100))
        m.require(whole * earned[-1] <= 100 * share + whole // 2)
    m.require(total(given).eq(whole))
    m.maximise(total(earned))


def bins(m: Model, dice: Random, items: int) -> None:
    """Everything must go in, and the sacks are all alike."""
    holds, used = [m.flags(items) for _ in range(items)], m.flags(items)
    sizes = [dice.randint(20, 100) for _ in range(items)]
    m.require(*(total(item).eq(1) for item in zip(*holds, strict=True)))
    m.require(*(dot(sizes, sack) <= 150 * use for sack, use in zip(holds, used, strict=True)))
    m.minimise(total(used))


def numbered(m: Model, dice: Random, items: int) -> None:
    """As above, but each thing has the number of its sack."""
    places, used = m.integers(items, 1, items), m.flags(items)
    sizes = [dice.randint(20, 100) for _ in range(items)]
    for sack, use in enumerate(used, 1):
        m.require(dot(sizes, [m.holds(place.eq(sack)) for place in places]) <= 150 * use)
    m.minimise(total(used))


def even(m: Model, dice: Random, count: int) -> None:
    """Add a total to uneven heaps, so that the sum of their squares is least."""
    starts = graphs.weights(dice, count, 1000)
    heaps = [m.integer(start, 2000) for start in starts]
    m.require(total(heaps).eq(sum(starts) + 100 * count))
    m.minimise(total([dice.randint(1, 5) * m.times(heap, heap) for heap in heaps]))


def squad(m: Model, dice: Random, players: int) -> None:
    """Pick eleven within a budget, with an integer for each place in the team."""
    prices = graphs.weights(dice, players)
    skills = [price + dice.randint(0, 30) for price in prices]
    team = m.integers(11, 1, players)
    m.require(AllDifferent(team), total([m.element(prices, player) for player in team]) <= 500)
    m.maximise(total([m.element(skills, player) for player in team]))


SHAPES = {
    squad: (30, 200),
    bins: (20, 50),
    numbered: (15, 30),
    even: (20, 200),
    independent: (300, 10_000),
    correlated: (50, 500),
    several: (40, 250),
    separate: (5, 50),
    coins: (20, 200),
    shares: (30, 60),
}
