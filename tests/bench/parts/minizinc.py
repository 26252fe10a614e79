"""MiniZinc's suite against Gecode, and SMT against eager and lazy SAT on it."""

import os
import re
from collections import Counter
from pathlib import Path
from shutil import which

from contenders import PAST_THE_LIMIT
from measure import Run, execute, winner
from rivals import register
from session import Bench, Contender

from .generated import agreed

# Each is a folder of MiniZinc/minizinc-benchmarks, a model and its data.
INSTANCES = [
    ("black-hole", "black-hole.mzn", "10.dzn"),
    ("fast-food", "fastfood.mzn", "ff10.dzn"),
    ("golomb", "golomb.mzn", "09.dzn"),
    ("jobshop", "jobshop.mzn", "jobshop_la01.dzn"),
    ("jobshop", "jobshop.mzn", "jobshop_abz6.dzn"),
    ("knights", "knights.mzn", "08_12.dzn"),
    ("latin-squares", "latin-squares-fd.mzn", "15.dzn"),
    ("mqueens", "mqueens2.mzn", "n11.dzn"),
    ("nonogram", "non.mzn", "dom_08.dzn"),
    ("pentominoes", "pentominoes-int.mzn", "02.dzn"),
    ("queens", "queens.mzn", "050.dzn"),
    ("rcpsp", "rcpsp.mzn", "00.dzn"),
    ("sugiyama", "sugiyama2.mzn", "g3_7_7_7.dzn"),
    ("still_life", "still_life.mzn", "7x7.dzn"),
    ("schur_numbers", "schur.mzn", "10-3.dzn"),
    ("mario", "mario.mzn", "mario_easy_2.dzn"),
    ("triangular", "triangular.mzn", "n10.dzn"),
    ("parity-learning", "parity-learning.mzn", "44_22_5.2.dzn"),
    ("road-cons", "road_naive.mzn", "road_11.dzn"),
    ("bibd", "bibd.mzn", "13_03_01.dzn"),
    ("trucking", "trucking.mzn", "02.dzn"),
    ("template_design", "template_design.mzn", "catfood_2.dzn"),
    ("steiner-triples", "steiner-triples.mzn", "09.dzn"),
]
ENCODINGS = {
    "SMT": ["--backend", "lia", "--no-presolve"],
    "eager SAT": ["--backend", "cnf", "--engine", "cadical", "--no-presolve"],
    "lazy SAT": ["--backend", "lcg", "--no-presolve"],
}


def through_minizinc(bench: Bench, files: list[Path], solver: list[str]) -> Contender:
    """The whole of `minizinc` is timed, compilation included."""
    name = " ".join(["minizinc --solver", *solver, *(file.name for file in files)])

    def run() -> Run:
        home = f"HOME={bench.folder.resolve()}"
        flags = "--output-mode", "dzn", "--output-objective", "-t", round(bench.limit * 1000)
        command = ["env", home, "minizinc", "--solver", *solver, *flags, *files]
        done = execute(command, bench.limit + 5)
        if done.status and solver == ["gecode"]:
            # Debian's library for Gecode clashes with globals.mzn.
            done = execute([*command, "-G", "std"], bench.limit + 5)
        if done.status:
            if solver == ["jamsat"]:
                bench.fault(f"{name} exited {done.status}: {done.err[-500:]}")
            return Run(done.seconds, "failed")
        objectives = re.findall(r"_objective = (\S+);", done.out)
        if objectives and "==========" not in done.out:
            return Run(done.seconds, f"reaches {objectives[-1]}")
        if "=====UNSATISFIABLE=====" in done.out:
            answer = "no solution"
        elif "----------" in done.out:
            answer = objectives[-1] if objectives else "a solution"
        else:
            return Run(done.seconds, PAST_THE_LIMIT)
        return Run(done.seconds, None if done.seconds < bench.limit else "late", answer=answer)

    return Contender(name, run)


def instances(bench: Bench) -> dict[str, list[Path]]:
    """The model and the data of each, if MINIZINC_BENCHMARKS says where they are."""
    if not (root := os.environ.get("MINIZINC_BENCHMARKS")):
        return {}
    return {
        f"{folder} {Path(data).stem}": [Path(root, folder, model), Path(root, folder, data)]
        for folder, model, data in INSTANCES
        if bench.wants(folder)
    }


def report(bench: Bench) -> None:
    if not (sources := instances(bench)) or not which("minizinc"):
        bench.say("\nMiniZinc's suite is skipped: it needs minizinc, and MINIZINC_BENCHMARKS.")
        return
    register(bench)
    solvers = {"jamsat": ["jamsat"], "Gecode": ["gecode"]}
    solvers |= {side: ["jamsat", *flags] for side, flags in ENCODINGS.items()}
    settled: Counter[str] = Counter()
    wins: Counter[str] = Counter()

    def row(name: str) -> list[object]:
        contenders = (through_minizinc(bench, sources[name], solver) for solver in solvers.values())
        timings = dict(zip(solvers, bench.race(*contenders, repeats=1), strict=True))
        settled.update(column for column, timing in timings.items() if timing.finished)
        verdict = winner({side: [timings[side]] for side in ENCODINGS})
        wins[verdict] += 1
        return [name, agreed(bench, name, list(timings.values())), *timings.values(), verdict]

    bench.table(
        f"MiniZinc's suite: seconds to settle, with compiling, in one run of {bench.limit:g} s",
        ["instance", "answer", *solvers, "fastest encoding"],
        bench.each(row, sources),
    )
    bench.table(
        f"Of those {len(sources)} instances",
        ["", *solvers],
        [
            ["settled", *(settled[column] for column in solvers)],
            ["fastest encoding", *(wins[c] if c in ENCODINGS else "" for c in solvers)],
        ],
    )
