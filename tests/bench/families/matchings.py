"""Choose edges so that no two share a node."""

from itertools import product
from random import Random

from neutral import Clause, Model, Var, dot, total

from . import graphs


def matching(m: Model, edges: list[graphs.Edge]) -> list[Var]:
    chosen = m.flags(len(edges))
    m.require(*(total(touching) <= 1 for touching in graphs.at_each_node(edges, chosen)))
    return chosen


def bipartite(m: Model, dice: Random, edges: int) -> None:
    chosen = matching(m, graphs.bipartite(dice, edges // 5, edges))
    m.maximise(dot(graphs.weights(dice, len(chosen), 1000), chosen))


def general(m: Model, dice: Random, edges: int) -> None:
    """Odd cycles leave the linear relaxation fractional."""
    chosen = matching(m, graphs.sparse(dice, edges // 3, edges))
    m.maximise(dot(graphs.weights(dice, len(chosen)), chosen))


def dominoes(m: Model, dice: Random, side: int) -> None:
    m.maximise(total(matching(m, graphs.grid(dice, side, holes=0.15))))


def stable(m: Model, dice: Random, side: int) -> None:
    """The stable marriage with the least sum of ranks."""
    people = range(side)
    left, right = ([dice.sample(people, side) for _ in people] for _ in range(2))
    pairs = list(product(people, people))
    paired = dict(zip(pairs, matching(m, [(a, side + b) for a, b in pairs]), strict=True))
    for a, b in pairs:
        as_good = [paired[a, other] for other in people if left[a][other] <= left[a][b]]
        better = [paired[other, b] for other in people if right[b][other] < right[b][a]]
        m.require(Clause(as_good + better))
    m.minimise(total((left[a][b] + right[b][a]) * paired[a, b] for a, b in pairs))


def optional(m: Model, dice: Random, players: int) -> None:
    """As many players as can beat a rival of their own. Each names one by number, or 0 for none."""
    rivals, strengths = m.integers(players, 0, players), graphs.weights(dice, players + 1, 10**6)
    for number in range(1, players + 1):
        m.require(total([m.holds(rival.eq(number)) for rival in rivals]) <= 1)
    plays = [m.holds(rival >= 1) for rival in rivals]
    for rival, is_playing in zip(rivals, plays, strict=True):
        wins = m.holds(m.element(strengths, m.named(rival + 1)) <= dice.randint(1, 10**6))
        m.require(Clause([wins], [is_playing]))
    m.maximise(total(plays))


SHAPES = {
    bipartite: (1000, 10_000),
    general: (600, 6000),
    dominoes: (25, 80),
    stable: (20, 60),
    optional: (30, 95),
}
