"""Seeded plain models of common kinds, with up to 10⁴ variables and 10⁵ constraints."""

from collections.abc import Callable
from random import Random

from neutral import Model

from . import (
    arithmetic,
    assignments,
    chains,
    closures,
    colourings,
    covers,
    knapsacks,
    matchings,
    permutations,
    schedules,
    trees,
)

Shape = Callable[[Model, Random, int], None]

KINDS = [
    matchings,
    covers,
    closures,
    assignments,
    knapsacks,
    colourings,
    permutations,
    chains,
    trees,
    schedules,
    arithmetic,
]

# By names such as `covers-intervals-1000`: the kind, the shape, and the size that it is given.
INSTANCES: dict[str, tuple[Shape, int]] = {
    f"{kind.__name__.split('.')[-1]}-{shape.__name__}-{size}": (shape, size)
    for kind in KINDS
    for shape, sizes in kind.SHAPES.items()
    for size in sizes
}


def build(name: str, seed: int) -> Model:
    shape, size = INSTANCES[name]
    model = Model()
    shape(model, Random(f"{name} {seed}"), size)
    assert len(model.variables) <= 10**4 and len(model.constraints) <= 10**5, name
    return model
