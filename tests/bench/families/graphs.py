"""Random graphs, as lists of edges, and random weights."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from random import Random

from neutral import Var

Edge = tuple[int, int]


def weights(dice: Random, count: int, most: int = 100) -> list[int]:
    return [dice.randint(1, most) for _ in range(count)]


def sparse(dice: Random, nodes: int, edges: int) -> list[Edge]:
    """Each edge goes from a lower node to a higher one."""
    pairs = (dice.sample(range(nodes), 2) for _ in range(edges))
    return sorted({(min(pair), max(pair)) for pair in pairs})


def bipartite(dice: Random, side: int, edges: int) -> list[Edge]:
    return sorted({(dice.randrange(side), side + dice.randrange(side)) for _ in range(edges)})


def grid(dice: Random, side: int, holes: float) -> list[Edge]:
    """Cells are numbered in reading order, and a share of them have no edges."""
    cells = {cell for cell in range(side * side) if dice.random() >= holes}
    across = [(cell, cell + 1) for cell in cells if (cell + 1) % side]
    down = [(cell, cell + side) for cell in cells]
    return sorted(edge for edge in across + down if edge[1] in cells)


def tree(dice: Random, nodes: int) -> list[Edge]:
    """A parent and its child. Parents are recent nodes, which makes the tree deep."""
    return [(dice.randrange(max(0, child - 30), child), child) for child in range(1, nodes)]


def at_each_node(edges: Sequence[Edge], variables: Sequence[Var]) -> Iterable[list[Var]]:
    touching = defaultdict(list)
    for edge, var in zip(edges, variables, strict=True):
        for node in edge:
            touching[node].append(var)
    return touching.values()
