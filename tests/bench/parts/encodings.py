"""SMT or SAT, on the same plain model with no presolve, and does a second solver change that?"""

from collections import Counter
from shutil import which

from measure import Timing, winner
from session import Bench, Json

from .plain import on_large_set, on_z3, plain_models

# Each column's back end and solver. `lia` stands for `lra` too, in a model with reals.
COLUMNS = {
    "Z3": ("lia", "z3"),
    "Z3 bv": ("bv", "z3"),
    "cvc5": ("lia", "cvc5"),
    "varisat": ("cnf", "varisat"),
    "CaDiCaL": ("cnf", "cadical"),
    "huub": ("lcg", "huub"),
    "clingo": ("asp", "clingo"),
}
PROGRAMS = {"cvc5", "clingo"}
CONTESTS = {
    "Z3 or varisat": {"SMT": ["Z3", "Z3 bv"], "SAT": ["varisat"]},
    "with second solvers": {"SMT": ["Z3", "Z3 bv", "cvc5"], "SAT": ["varisat", "CaDiCaL"]},
    "with lazy SAT": {"SMT": ["Z3", "Z3 bv"], "SAT": ["CaDiCaL"], "lazy SAT": ["huub"]},
}
VERDICTS = ["SMT", "SAT", "lazy SAT", "tie", "neither", "only SMT fits"]


def verdict(timings: dict[str, Timing], sides: dict[str, list[str]]) -> str:
    ran = {side: [timings[c] for c in columns if c in timings] for side, columns in sides.items()}
    return winner({**ran}) if ran["SAT"] else "only SMT fits"


def report(bench: Bench) -> None:
    limit = bench.limit / 2
    tallies: dict[str, Counter[str]] = {contest: Counter() for contest in CONTESTS}

    def row(subject: tuple[str, Json]) -> list[object]:
        problem, model = subject
        contenders = {}
        for column, (backend, solver) in COLUMNS.items():
            backend = on_z3(model) if backend == "lia" else backend
            if backend in model["backends"] and (solver not in PROGRAMS or which(solver)):
                flags = f"--backend={backend}", f"--solver={solver}", "--no-presolve"
                contenders[column] = on_large_set(bench, problem, model, limit, *flags)
        timings = dict(zip(contenders, bench.race(*contenders.values()), strict=True))
        verdicts = {contest: verdict(timings, sides) for contest, sides in CONTESTS.items()}
        for contest, outcome in verdicts.items():
            tallies[contest][outcome] += 1
        cells = (timings.get(column, "n/a") for column in COLUMNS)
        return [problem, f"`{model['name']}`", *cells, *verdicts.values()]

    bench.table(
        f"The same plain model with no presolve: seconds, or the cases right in {limit:g} s",
        ["problem", "model", *COLUMNS, *CONTESTS],
        bench.each(row, plain_models(bench)),
    )
    totals = ([contest, *(tally[v] for v in VERDICTS)] for contest, tally in tallies.items())
    bench.table("SMT or SAT: the models that each wins", ["solvers", *VERDICTS], totals)
