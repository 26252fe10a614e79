"""Choose the cheapest things that meet every demand."""

from random import Random

from neutral import Clause, Model, Var, dot, total

from . import graphs


def vertices(m: Model, dice: Random, nodes: int) -> None:
    """A vertex cover of a bipartite graph."""
    chosen = m.flags(nodes)
    for a, b in graphs.bipartite(dice, nodes // 2, 3 * nodes):
        m.require(Clause([chosen[a], chosen[b]]))
    m.minimise(dot(graphs.weights(dice, nodes), chosen))


def shifts(m: Model, dice: Random, count: int) -> None:
    """How many to hire for each run of hours, so that every hour has its staff."""
    hours, hired = count // 4, m.integers(count, 0, 20)
    working: list[list[Var]] = [[] for _ in range(hours)]
    for shift, var in enumerate(hired):
        for staff in working[shift % hours :][: dice.randint(1, 20)]:
            staff.append(var)
    m.require(*(total(staff) >= dice.randint(1, 20) for staff in working))
    m.minimise(dot(graphs.weights(dice, count), hired))


def sets(m: Model, dice: Random, count: int) -> None:
    """Five times as many sets as elements, and each element in twenty of them."""
    chosen = m.flags(count)
    m.require(*(Clause(dice.sample(chosen, 20)) for _ in range(count // 5)))
    m.minimise(dot(graphs.weights(dice, count), chosen))


def guards(m: Model, dice: Random, side: int) -> None:
    """A dominating set of a grid with many holes."""
    chosen = m.flags(side * side)
    near = [[var] for var in chosen]
    for a, b in graphs.grid(dice, side, holes=0.35):
        near[a].append(chosen[b])
        near[b].append(chosen[a])
    m.require(*map(Clause, near))
    m.minimise(total(chosen))


def lamps(m: Model, dice: Random, side: int) -> None:
    """Each switch of a grid turns its neighbours over too, and every lamp must end up lit."""
    pressed = m.flags(side * side)
    near = [[var] for var in pressed]
    for a, b in graphs.grid(dice, side, holes=0):
        near[a].append(pressed[b])
        near[b].append(pressed[a])
    m.require(*(m.remainder(total(switches), 2).eq(1) for switches in near))
    m.minimise(dot(graphs.weights(dice, side * side), pressed))


def wishes(m: Model, dice: Random, toppings: int) -> None:
    """Each guest wants three toppings on or off, and must get their way with one."""
    on = m.flags(toppings)
    for _ in range(toppings * 39 // 10):
        wanted, three = sum(dice.randrange(2) for _ in range(3)), dice.sample(on, 3)
        m.require(Clause(three[:wanted], three[wanted:]))


SHAPES = {
    vertices: (1000, 10_000),
    shifts: (600, 6000),
    sets: (500, 2000),
    guards: (20, 60),
    lamps: (17, 50),
    wishes: (200, 600),
}
