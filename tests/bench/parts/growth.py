"""How time and memory grow with the number of cases and with their size."""

from contenders import PORTFOLIO, solve
from measure import times
from session import Bench, Contender

# A plain model, and the cases in a base input.
SCALED = [
    ("dancing", "paper", 100),
    ("star-wars", "paper", 10),
    ("mine-layer", "paper", 20),
    ("kiddie-pool", "direct", 100),
    ("manage-your-energy", "direct", 4),
    ("pancake-flipper", "direct", 4),
    ("good-news", "direct", 10),
]


def report(bench: Bench) -> None:
    def generated(problem: str, model: str, cases: int, scale: int) -> Contender:
        path = bench.folder / f"{problem}-{cases}-cases-at-scale-{scale}.in"
        sample = "--size=large", f"--cases={cases}", f"--scale={scale}", f"--seed={bench.seed}"
        bench.jamsat("gen", problem, *sample, "-o", path)
        return solve(bench, problem, path, 2 * bench.limit, f"--model={model}", PORTFOLIO)

    def row(subject: tuple[str, str, int]) -> list[object]:
        problem, model, cases = subject
        sizes = (cases, 1), (10 * cases, 1), (cases, 10)
        base, *larger = bench.race(*(generated(problem, model, *size) for size in sizes))
        factors = (
            f"{times(more.seconds / base.seconds)}, {times(more.megabytes / base.megabytes)}"
            if more.finished and base.finished
            else more
            for more in larger
        )
        return [problem, f"`{model}`", base, *factors]

    bench.table(
        "Growth in time and in memory of the portfolio, on generated inputs",
        ["problem", "model", "base seconds", "10× the cases", "10× the size of a case"],
        bench.each(row, [subject for subject in SCALED if bench.wants(subject[0])]),
    )
