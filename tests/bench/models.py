"""The paper's models and jamsat's default ones, in a form that both peers can take."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product
from math import inf

Terms = dict[int, int]
Numbers = Iterator[int]


@dataclass
class Model:
    """Maximises `objective`. `answer` turns the variables' values into the contest's answer."""

    answer: Callable[[list[float]], str] = str
    bounds: list[tuple[float, float]] = field(default_factory=list)
    rows: list[tuple[float, Terms, float]] = field(default_factory=list)
    objective: Terms = field(default_factory=dict)
    real: bool = False
    # Triples (result, left, right), and pairs (expression, its absolute value).
    products: list[tuple[int, int, int]] = field(default_factory=list)
    absolutes: list[tuple[Terms, int]] = field(default_factory=list)

    def var(self, lo: float, hi: float) -> int:
        self.bounds.append((lo, hi))
        return len(self.bounds) - 1

    def equal(self, terms: Terms, value: int) -> None:
        self.rows.append((value, terms, value))

    def at_most(self, terms: Terms, value: int) -> None:
        self.rows.append((-inf, terms, value))

    def answer_with_objective(self, offset: int = 0) -> "Model":
        self.answer = lambda values: str(
            offset + sum(weight * round(values[var]) for var, weight in self.objective.items())
        )
        return self


def take(numbers: Numbers, count: int) -> list[int]:
    return [next(numbers) for _ in range(count)]


def triangle_paper(numbers: Numbers) -> Model:
    width, height, area = take(numbers, 3)
    m = Model(lambda values: "0 0 " + " ".join(str(round(value)) for value in values[:4]))
    x2, y2, x3, y3 = (m.var(0, side) for side in (width, height, width, height))
    first, second = m.var(0, width * height), m.var(0, width * height)
    m.products = [(first, x2, y3), (second, x3, y2)]
    m.absolutes = [({first: 1, second: -1}, area)]
    return m


def triangle_linear(numbers: Numbers) -> Model:
    width, height, area = take(numbers, 3)
    m = Model(lambda values: f"0 0 {width} 1 {round(values[0])} {round(values[1])}")
    m.equal({m.var(0, width - 1): -1, m.var(0, height): width}, area)
    return m


def dancing_paper(numbers: Numbers) -> Model:
    count, surprises, high_score = take(numbers, 3)
    m, surprising = Model(), {}
    for total in take(numbers, count):
        low, mid, top, surprise, high = (m.var(0, hi) for hi in (10, 10, 10, 1, 1))
        m.at_most({low: 1, mid: -1}, 0)
        m.at_most({mid: 1, top: -1}, 0)
        m.equal({low: 1, mid: 1, top: 1}, total)
        m.at_most({top: 1, low: -1, surprise: -1}, 1)
        m.at_most({high: high_score, top: -1}, 0)
        surprising[surprise] = m.objective[high] = 1
    m.equal(surprising, surprises)
    return m.answer_with_objective()


def dancing_kinds(numbers: Numbers) -> Model:
    count, surprises, high_score = take(numbers, 3)
    kinds = Counter(
        ((total + 2) // 3 >= high_score, (total + 4) // 3 >= high_score, 2 <= total <= 28)
        for total in take(numbers, count)
    )
    m = Model()
    for (high_if_calm, high_if_surprising, can_surprise), size in kinds.items():
        m.objective[m.var(0, size * can_surprise)] = high_if_surprising - high_if_calm
    m.equal(dict.fromkeys(m.objective, 1), surprises)
    return m.answer_with_objective(sum(size for kind, size in kinds.items() if kind[0]))


def star_wars(numbers: Numbers, frontier: bool) -> Model:
    ships = [take(numbers, 4) for _ in range(next(numbers))]
    m = Model(lambda values: f"{values[3]:.9f}", real=True)
    x, y, z = (m.var(min(axis), max(axis)) for axis in list(zip(*ships, strict=True))[:3])
    power = m.var(0, 3_000_000)
    sides = {}
    for a, b, c in product((1, -1), repeat=3):
        rows = [(p, a * xi + b * yi + c * zi) for xi, yi, zi, p in ships]
        sides[a, b, c] = list(farthest_so_far(rows)) if frontier else rows
        for p, reach in sides[a, b, c]:
            m.at_most({x: -a, y: -b, z: -c, power: -p}, -reach)
    for b, c in product((1, -1), repeat=2) if frontier else ():
        for (p, one), (q, other) in product(sides[1, b, c][:16], sides[-1, -b, -c][:16]):
            m.at_most({power: -p - q}, -one - other)
    m.objective = {power: -1}
    return m


def farthest_so_far(rows: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """The (power, reach) pairs that reach further than every weaker one."""
    farthest = -inf
    for power, reach in sorted(rows):
        if reach > farthest:
            farthest = reach
            yield power, reach


def mine_layer(numbers: Numbers, differences: bool) -> Model:
    rows, columns = take(numbers, 2)
    cells = list(product(range(rows), range(columns)))
    clues = dict(zip(cells, take(numbers, len(cells)), strict=True))
    m = Model()
    mines = {cell: m.var(0, 1) for cell in cells}

    def stencil(i: int) -> Terms:
        return {i + 1: 1, i - 2: -1} if differences and i > 0 else {i - 1: 1, i: 1, i + 1: 1}

    for r, c in cells:
        weights = product(stencil(r).items(), stencil(c).items())
        terms = {mines[i, j]: a * b for (i, a), (j, b) in weights if (i, j) in mines}
        earlier = clues.get((r - 1, c), 0) + clues.get((r, c - 1), 0) - clues.get((r - 1, c - 1), 0)
        m.equal(terms, clues[r, c] - differences * earlier)
    m.objective = {mines[rows // 2, c]: 1 for c in range(columns)}
    return m.answer_with_objective()


MODELS: dict[tuple[str, str], Callable[[Numbers], Model]] = {
    ("triangle-areas", "paper"): triangle_paper,
    ("triangle-areas", "linear"): triangle_linear,
    ("dancing", "paper"): dancing_paper,
    ("dancing", "kinds"): dancing_kinds,
    ("star-wars", "paper"): lambda numbers: star_wars(numbers, frontier=False),
    ("star-wars", "frontier"): lambda numbers: star_wars(numbers, frontier=True),
    ("mine-layer", "paper"): lambda numbers: mine_layer(numbers, differences=False),
    ("mine-layer", "differences"): lambda numbers: mine_layer(numbers, differences=True),
}
