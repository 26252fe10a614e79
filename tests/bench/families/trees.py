"""A small choice at each node of a tree, tied only to its parent and children."""

from itertools import product
from random import Random

from neutral import Clause, Model, Table, dot, total

from . import graphs


def party(m: Model, dice: Random, nodes: int) -> None:
    """Nobody comes with their parent."""
    comes = m.flags(nodes)
    m.require(*(Clause([], [comes[a], comes[b]]) for a, b in graphs.tree(dice, nodes)))
    m.maximise(dot(graphs.weights(dice, nodes), comes))


def paint(m: Model, dice: Random, nodes: int) -> None:
    """Three colours, priced for each node, and none the same as its parent's."""
    colours = m.integers(nodes, 1, 3)
    m.require(*(colours[a].ne(colours[b]) for a, b in graphs.tree(dice, nodes)))
    m.minimise(total([m.element(graphs.weights(dice, 3), colour) for colour in colours]))


def gates(m: Model, dice: Random, count: int) -> None:
    """Swap AND for OR, or back, as cheaply as possible, so that a circuit gives true."""
    values, swapped = m.flags(2 * count + 1), m.flags(count)
    for gate, swap in enumerate(swapped):
        is_and = dice.random() < 0.8
        rows = [(a, b, s, a & b if is_and != s else a | b) for a, b, s in product((0, 1), repeat=3)]
        m.require(Table([values[2 * gate + 1], values[2 * gate + 2], swap, values[gate]], rows))
    m.require(values[0].eq(1), *(leaf.eq(int(dice.random() < 0.5)) for leaf in values[count:]))
    m.minimise(dot(graphs.weights(dice, count, 10), swapped))


def budget(m: Model, dice: Random, nodes: int) -> None:
    """The most valuable subtree at the root that has a fifth of the nodes."""
    kept = m.flags(nodes)
    m.require(
        *(Clause([kept[parent]], [kept[child]]) for parent, child in graphs.tree(dice, nodes))
    )
    m.require(total(kept) <= nodes // 5)
    m.maximise(dot(graphs.weights(dice, nodes), kept))


def contrast(m: Model, dice: Random, nodes: int) -> None:
    """Shades from 1 to 20, a fifth of them given, that differ most from their parents'."""
    given = (dice.randint(1, 100) for _ in range(nodes))
    shades = [m.integer(shade, shade) if shade <= 20 else m.integer(1, 20) for shade in given]
    m.maximise(total([m.absolute(shades[a] - shades[b]) for a, b in graphs.tree(dice, nodes)]))


SHAPES = {
    party: (1000, 10_000),
    paint: (300, 5000),
    gates: (255, 3000),
    budget: (200, 2000),
    contrast: (100, 1000),
}
