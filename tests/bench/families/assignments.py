"""Give each job to a worker, at the least cost."""

from itertools import chain
from random import Random

from neutral import AllDifferent, Clause, Model, dot, total

from . import graphs


def flags(m: Model, dice: Random, jobs: int) -> None:
    does = [m.flags(jobs) for _ in range(jobs)]
    m.require(*(total(line).eq(1) for line in chain(does, zip(*does, strict=True))))
    m.minimise(dot(graphs.weights(dice, jobs * jobs, 1000), chain(*does)))


def indices(m: Model, dice: Random, jobs: int) -> None:
    """The same problem as `flags`, with an integer for each job."""
    workers = m.integers(jobs, 1, jobs)
    m.require(AllDifferent(workers))
    m.minimise(total([m.element(graphs.weights(dice, jobs, 1000), worker) for worker in workers]))


def transport(m: Model, dice: Random, side: int) -> None:
    sent = [m.integers(side, 0, 1000) for _ in range(side)]
    m.require(*(total(source) <= dice.randint(500, 1000) for source in sent))
    m.require(*(total(sink).eq(dice.randint(200, 1000)) for sink in zip(*sent, strict=True)))
    m.minimise(dot(graphs.weights(dice, side * side), chain(*sent)))


def capacities(m: Model, dice: Random, jobs: int) -> None:
    """The generalised assignment problem: five workers, each with limited time."""
    does = [m.flags(jobs) for _ in range(5)]
    m.require(*(total(job).eq(1) for job in zip(*does, strict=True)))
    for worker in does:
        times = [dice.randint(5, 25) for _ in worker]
        m.require(dot(times, worker) <= sum(times) * 4 // 25)
    m.minimise(dot((dice.randint(10, 50) for _ in range(5 * jobs)), chain(*does)))


def duels(m: Model, dice: Random, players: int) -> None:
    """Give each player an opponent of their own, so that most of them are the stronger."""
    opponents, strengths = m.integers(players, 1, players), graphs.weights(dice, players, 10**5)
    m.require(AllDifferent(opponents))
    faced = [m.element(strengths, opponent) for opponent in opponents]
    m.maximise(total([m.holds(strength <= dice.randint(1, 10**5)) for strength in faced]))


def moves(m: Model, dice: Random, cars: int) -> None:
    """Cars crowd the middle of a street, and each must move to a space of its own."""
    spaces = m.integers(cars, 0, 3 * cars)
    m.require(AllDifferent(spaces))
    m.minimise(total([m.absolute(space - dice.randint(cars, 2 * cars)) for space in spaces]))


def slowest(m: Model, dice: Random, jobs: int) -> None:
    """Only the job that takes longest counts."""
    workers, end = m.integers(jobs, 1, jobs), m.integer(0, 10**6)
    m.require(AllDifferent(workers))
    m.require(*(m.element(graphs.weights(dice, jobs, 10**6), worker) <= end for worker in workers))
    m.minimise(end)


def presses(m: Model, dice: Random, count: int) -> None:
    """A third of the presses share a print run. Each takes a time to start, and a time per copy."""
    running, copies, end = m.flags(count), m.integers(count, 0, 10**6), m.integer(0, 10**13)
    for runs, share in zip(running, copies, strict=True):
        finish = dice.randint(1, 10**9) + dice.randint(1, 10**6) * share
        m.require(Clause([runs, m.holds(share <= 0)]), Clause([m.holds(finish <= end)], [runs]))
    m.require(total(running) <= count // 3, total(copies).eq(count * 10**5))
    m.minimise(end)


def shortfalls(m: Model, dice: Random, side: int) -> None:
    """Transport with a fine for each unit that is missing, stated as a flag times the gap."""
    sent = [m.integers(side, 0, 100) for _ in range(side)]
    m.require(*(total(source) <= dice.randint(30, 90) for source in sent))
    gaps = [dice.randint(40, 100) - total(sink) for sink in zip(*sent, strict=True)]
    fines = total([m.times(m.holds(gap >= 1), gap) for gap in gaps])
    m.minimise(dot(graphs.weights(dice, side * side), chain(*sent)) + 30 * fines)


def charges(m: Model, dice: Random, side: int) -> None:
    """Transport with a charge for each route in use, stated as an if-then-else."""
    sent, costs = [m.integers(side, 0, 20) for _ in range(side)], []
    m.require(*(total(source) <= dice.randint(15, 30) for source in sent))
    m.require(*(total(sink).eq(dice.randint(5, 20)) for sink in zip(*sent, strict=True)))
    for amount in chain(*sent):
        in_use, cost = m.holds(amount >= 1), m.integer(0, 660)
        m.require(Clause([m.holds(cost.eq(60 + dice.randint(1, 30) * amount))], [in_use]))
        m.require(Clause([in_use, m.holds(cost.eq(0))]))
        costs.append(cost)
    m.minimise(total(costs))


def affordable(m: Model, dice: Random, jobs: int) -> None:
    """Whether five workers with limited time can do the jobs within a tight budget."""
    does = [m.flags(jobs) for _ in range(5)]
    m.require(*(total(workers).eq(1) for workers in zip(*does, strict=True)))
    for worker in does:
        times = graphs.weights(dice, jobs)
        m.require(dot(times, worker) <= sum(times) // 7)
    m.require(dot(graphs.weights(dice, 5 * jobs), chain(*does)) <= 22 * jobs)


SHAPES = {
    charges: (6, 12),
    affordable: (30, 150),
    shortfalls: (15, 50),
    flags: (30, 100),
    indices: (25, 100),
    transport: (30, 100),
    capacities: (30, 100),
    duels: (50, 150),
    moves: (100, 500),
    slowest: (30, 200),
    presses: (50, 300),
}
