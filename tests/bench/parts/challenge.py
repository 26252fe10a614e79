"""41 instances of the MiniZinc Challenge, beside Chuffed, huub, CP-SAT and Gecode."""

import os
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

import rivals
from contenders import A_SOLUTION, HERE, NO_SOLUTION, UNKNOWN, crashed, printed
from measure import Run, Timing, execute, times
from objective import goal
from rivals import Solver
from session import Bench, Contender

from .generated import agreed

# Peak memory is in order up to this, or up to this many times huub's.
MODEST_MEGABYTES, MODEST_RATIO = 200, 3

Results = dict[str, dict[str, Timing]]


def instances(bench: Bench) -> dict[str, list[Path]]:
    """The model and the data of each, if MINIZINC_CHALLENGE says where they are."""
    if not (root := os.environ.get("MINIZINC_CHALLENGE")):
        return {}
    lines = (HERE / "challenge.txt").read_text().splitlines()
    rows = (line.split() for line in lines if not line.startswith("#"))
    found = {Path(at).name: [Path(root, at, file) for file in files] for at, *files in rows}
    return {name: files for name, files in found.items() if bench.wants(name)}


def on_flatzinc(bench: Bench, solver: Solver, path: Path | None, name: str) -> Contender:
    """The solver's whole process is timed, and compiling is not."""
    name = f"{solver.name} on {name}"

    def run() -> Run:
        if path is None:
            return Run(0, "not compiled")
        objective = goal(path)[1]
        flags = [solver.each_better] if objective else []
        done = execute([*solver.command, *flags, path], bench.limit)
        if solver.name == "jamsat":
            crashed(bench, name, done, UNKNOWN)
        return printed(done, objective)

    return Contender(name, run)


def check_solutions(bench: Bench, name: str, method: str, runs: list[Run]) -> None:
    """No solver's solution may beat what another has proved."""
    sign = -1 if method == "maximize" else 1
    for proved in {run.answer for run in runs if run.answer} - {A_SOLUTION}:
        for reached in {run.reached for run in runs if run.reached}:
            if proved == NO_SOLUTION or sign * int(reached) < sign * int(proved):
                bench.fault(f"{name}: one solver proves {proved}, and another reaches {reached}")


def totals(results: Results, names: list[str]) -> Iterator[list[object]]:
    def found(row: dict[str, Timing], solver: str) -> bool:
        return row[solver].finished or row[solver].runs[0].reached is not None

    def ratio(rival: str) -> str:
        both = [row for row in rows if row["jamsat"].finished and row[rival].finished]
        ratios = [row["jamsat"].seconds / row[rival].seconds for row in both]
        return f"{times(geometric_mean(ratios))} on {len(both)}" if both else "–"

    def missed(rival: str) -> str:
        only = (n for n, row in results.items() if found(row, rival) and not found(row, "jamsat"))
        return ", ".join(only) or "none"

    rows = list(results.values())
    yield ["settled", *(sum(row[name].finished for row in rows) for name in names)]
    yield ["settled, or has a solution", *(sum(found(row, name) for row in rows) for name in names)]
    yield ["has one where jamsat has none", "", *map(missed, names[1:])]
    yield ["jamsat's time ÷ its, geometric mean where both settle", "", *map(ratio, names[1:])]
    yield ["peak MB", *(f"{max(row[name].megabytes for row in rows):.0f}" for name in names)]


def heavy(results: Results) -> Iterator[str]:
    for name, row in results.items():
        ours, theirs = row["jamsat"].megabytes, row["huub"].megabytes
        if ours > max(MODEST_MEGABYTES, MODEST_RATIO * theirs):
            yield f"{name} ({ours:.0f} against {theirs:.0f})"


def report(bench: Bench) -> None:
    if not (sources := instances(bench)) or not any(rivals.compilers()):
        bench.say("\nThe Challenge is skipped: it needs minizinc, and MINIZINC_CHALLENGE.")
        return
    solvers = [rivals.jamsat(bench), *filter(None, map(rivals.installed, bench.rivals))]
    names = [solver.name for solver in solvers]

    def compile_all(name: str) -> list[Path | None]:
        return [rivals.compiled(bench, solver, name, sources[name]) for solver in solvers]

    # All of it comes first, so that no compiler runs beside a solver that is being timed.
    files = dict(zip(sources, bench.each(compile_all, sources), strict=True))
    results: Results = {}

    def row(name: str) -> list[object]:
        sides = zip(solvers, files[name], strict=True)
        timings = bench.race(*(on_flatzinc(bench, *side, name) for side in sides), repeats=1)
        results[name] = dict(zip(names, timings, strict=True))
        if path := next(filter(None, files[name]), None):
            check_solutions(bench, name, goal(path)[0], [it.runs[0] for it in timings])
        memory = " / ".join(f"{timing.megabytes:.0f}" for timing in timings)
        return [name, agreed(bench, name, timings), *timings, memory]

    faults = len(bench.faults)
    bench.table(
        f"The MiniZinc Challenge: seconds to settle, in one run of {bench.limit:g} s",
        ["instance", "answer", *names, "MB of each"],
        bench.each(row, sources),
    )
    bench.table(f"Of those {len(results)} instances", ["", *names], totals(results, names))
    bench.say(f"\nDisagreements, and crashes of jamsat: {len(bench.faults) - faults}.")
    if "huub" in names:
        limits = f"{MODEST_MEGABYTES} MB and {MODEST_RATIO} times huub's memory"
        bench.say(f"\njamsat takes over {limits} on: {', '.join(heavy(results)) or 'none'}.")
