"""Inputs at the corners of the contest's limits."""

from collections.abc import Callable, Iterator
from itertools import product
from random import Random

from contenders import PORTFOLIO, solve
from session import Bench


def triangles() -> list[str]:
    dice = Random(1)
    sides = [(10_000 - dice.randrange(1, 99), 10_000 - dice.randrange(99)) for _ in range(500)]
    return [f"{n} {m} {n * m + step}" for (n, m), step in product(sides, (-1, 1))]


def dancers() -> list[str]:
    cases = product(range(2, 11), range(0, 101, 10))
    return [f"100 {surprises} {p} " + f"{3 * p - 4} {3 * p - 3} " * 50 for p, surprises in cases]


def fleets() -> list[str]:
    dice, most = Random(1), 10**6

    def ship(weak: float) -> str:
        place = " ".join(str(dice.choice((0, most))) for _ in range(3))
        return f"{place} {1 if dice.random() < weak else most}"

    shares = [0, 0.001, 0.002, 0.003, 0.004, 0.005, 0.01, 0.1, 0.5, 1]
    return ["1000\n" + "\n".join(ship(weak) for _ in range(1000)) for weak in shares]


def striped_grids() -> list[str]:
    side = 47

    def grid(mine: Callable[[int, int], bool]) -> str:
        def near(centre: int) -> range:
            return range(max(centre - 1, 0), min(centre + 2, side))

        def clues(r: int) -> Iterator[int]:
            return (sum(mine(i, j) for i, j in product(near(r), near(c))) for c in range(side))

        return f"{side} {side}\n" + "\n".join(" ".join(map(str, clues(r))) for r in range(side))

    patterns: list[Callable[[int, int], bool]] = [
        lambda r, _: r % 3 == 0,
        lambda _, c: c % 3 == 0,
        lambda r, c: (r % 3 == 0) != (c % 3 == 0),
        lambda r, c: r % 3 == 0 and c % 3 == 0,
        lambda r, c: (r + c) % 3 == 0,
    ]
    return [grid(pattern) for pattern in patterns] * 10


CORNERS = [
    ("triangle-areas", "A = N·M ± 1, sides near 10,000", triangles),
    ("dancing", "100 dancers who all need a surprise", dancers),
    ("star-wars", "1,000 ships at the cube's corners, powers 1 and 10⁶", fleets),
    ("mine-layer", "47 × 47, mines in stripes", striped_grids),
]


def report(bench: Bench) -> None:
    def row(corner: tuple[str, str, Callable[[], list[str]]]) -> list[object]:
        problem, about, make = corner
        cases, path = make(), bench.folder / f"{problem}-corners.in"
        path.write_text("\n".join([str(len(cases)), *cases, ""]))
        sides = (solve(bench, problem, path, bench.limit, *flags) for flags in ([], [PORTFOLIO]))
        return [problem, about, len(cases), *bench.race(*sides)]

    bench.table(
        "Seconds at the corners of the limits",
        ["problem", "corner", "cases", "no flag", "`auto`"],
        bench.each(row, [corner for corner in CORNERS if bench.wants(corner[0])]),
    )
