"""Every problem with no flag, on the portfolio, and by its imperative algorithm."""

from contenders import PORTFOLIO, solve
from session import Bench, Json


def report(bench: Bench) -> None:
    limit = 6 * bench.limit

    def row(listed: Json) -> list[object]:
        problem = listed["problem"]
        sides = (
            solve(bench, problem, bench.large(problem), limit, *flags)
            for flags in ([], [PORTFOLIO], ["--backend=reference"])
        )
        default, portfolio, reference = bench.race(*sides)
        model, memory = listed["default"]["model"], max(default.megabytes, portfolio.megabytes)
        return [problem, f"`{model}`", default, portfolio, reference, f"{memory:.0f}"]

    bench.table(
        f"Every large set: seconds, or the cases right in {limit:g} s",
        ["problem", "default model", "no flag", "`auto`", "reference", "peak MB"],
        bench.each(row, bench.problems()),
    )
