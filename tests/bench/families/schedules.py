"""Tasks that take time, of which some pairs may not overlap."""

from itertools import combinations, pairwise
from random import Random

from neutral import Clause, Model, Var

Task = tuple[Var, int]


def apart(m: Model, tasks: list[Task]) -> None:
    for (start, length), (other, other_length) in combinations(tasks, 2):
        orders = [m.holds(start + length <= other), m.holds(other + other_length <= start)]
        m.require(Clause(orders))


def minimise_last_end(m: Model, tasks: list[Task], horizon: int) -> None:
    last_end = m.integer(0, horizon)
    m.require(*(start + length <= last_end for start, length in tasks))
    m.minimise(last_end)


def shop(m: Model, dice: Random, jobs: int) -> None:
    """Each job visits six machines, timed in seconds, and may wait only briefly between them."""
    horizon = 6 * 900 * jobs
    machines: list[list[Task]] = [[] for _ in range(6)]
    last_tasks = []
    for _ in range(jobs):
        tasks = [(m.integer(0, horizon), dice.randint(60, 900)) for _ in machines]
        for (start, length), (following, _) in pairwise(tasks):
            m.require(start + length <= following, following <= start + length + 100)
        for machine, task in zip(dice.sample(machines, 6), tasks, strict=True):
            machine.append(task)
        last_tasks.append(tasks[-1])
    for machine in machines:
        apart(m, machine)
    minimise_last_end(m, last_tasks, horizon)


def meetings(m: Model, dice: Random, count: int) -> None:
    """Meetings of an hour, timed in minutes. Each person attends several."""
    tasks = [(m.integer(0, 60 * count), 60) for _ in range(count)]
    for _ in range(2 * count // 5):
        apart(m, dice.sample(tasks, dice.randint(4, 7)))
    minimise_last_end(m, tasks, 60 * count)


def seminars(m: Model, dice: Random, count: int) -> None:
    """Like meetings, but each takes half an hour, an hour or an hour and a half."""
    tasks = [(m.integer(0, 90 * count), 30 * dice.randint(1, 3)) for _ in range(count)]
    for _ in range(2 * count // 5):
        apart(m, dice.sample(tasks, dice.randint(5, 8)))
    minimise_last_end(m, tasks, 90 * count)


def visits(m: Model, dice: Random, count: int) -> None:
    """A moment within each window, so that the closest two are as far apart as can be."""
    openings = [dice.randrange(700_000) for _ in range(count)]
    moments = [m.integer(start, start + dice.randint(50_000, 250_000)) for start in openings]
    gap = m.integer(0, 10**6)
    m.require(*(gap <= m.absolute(one - other) for one, other in combinations(moments, 2)))
    m.maximise(gap)


SHAPES = {shop: (6, 10), meetings: (15, 30), seminars: (15, 30), visits: (12, 25)}
