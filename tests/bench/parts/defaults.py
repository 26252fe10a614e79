"""Every problem with no flag, with a Z3 back end named, and by its imperative algorithm."""

from contenders import solve
from session import Bench, Json

from .plain import on_z3


def report(bench: Bench) -> None:
    limit = 6 * bench.limit

    def row(listed: Json) -> list[object]:
        problem = listed["problem"]
        backend = on_z3(listed)
        default, named, reference = (
            solve(bench, problem, bench.large(problem), limit, *flags)
            for flags in ([], [f"--backend={backend}"], ["--backend=reference"])
        )
        ours, imperative = bench.race(default, reference)
        [once] = bench.race(named, repeats=1)
        model, memory = listed["default"]["model"], max(ours.megabytes, once.megabytes)
        return [problem, f"`{model}`", ours, f"{once} ({backend})", imperative, f"{memory:.0f}"]

    bench.table(
        f"Every large set: seconds, or the cases right in {limit:g} s",
        ["problem", "default model", "no flag", "on Z3, one run", "reference", "peak MB"],
        bench.each(row, bench.problems()),
    )
