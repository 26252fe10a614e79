"""MiniZinc's suite against Gecode, SMT against SAT on it, and what a .mzn problem costs."""

import os
import re
import shlex
from collections import Counter
from pathlib import Path
from shutil import which

from contenders import PAST_THE_LIMIT, marked
from measure import Run, Timing, execute, seconds, times, winner
from session import Bench, Contender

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
    "SAT": ["--backend", "cnf", "--engine", "cadical", "--no-presolve"],
}
PAPER = ["triangle-areas", "dancing", "star-wars", "mine-layer"]

# It stands in for minizinc on the PATH, and logs when each call starts and ends.
STOPWATCH = """#!/usr/bin/env bash
start=${{EPOCHREALTIME/[.,]/}}
{minizinc} "$@" || exit
echo $((${{EPOCHREALTIME/[.,]/}} - start)) >> {log}
"""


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


def agreed(bench: Bench, name: str, timings: list[Timing]) -> str:
    answers = {run.answer for timing in timings for run in timing.runs if run.answer}
    if len(answers) > 1:
        bench.fault(f"the solvers disagree on {name}: {sorted(answers)}")
    return " or ".join(sorted(answers)) or PAST_THE_LIMIT


def register(bench: Bench) -> list[str]:
    """Returns the start of a command that finds jamsat among MiniZinc's solvers."""
    at_home = ["env", f"HOME={bench.folder.resolve()}"]
    execute([*at_home, bench.binary, "flatzinc", "--register"], 10)
    return at_home


def compiled(bench: Bench) -> dict[str, Path]:
    """The instances as FlatZinc, if the suite and the compiler are there."""
    root, files = os.environ.get("MINIZINC_BENCHMARKS"), dict[str, Path]()
    if root and which("minizinc"):
        command = [*register(bench), "minizinc", "-c", "--solver", "jamsat", "--no-output-ozn"]
        for folder, model, data in (row for row in INSTANCES if bench.wants(row[0])):
            name, sources = f"{folder} {Path(data).stem}", Path(root, folder)
            files[name] = bench.folder / f"{name}.fzn"
            execute([*command, sources / model, sources / data, "--fzn", files[name]], 60)
    return files


def suite(bench: Bench, root: Path) -> None:
    register(bench)
    solvers = {"jamsat": ["jamsat"], "Gecode": ["gecode"]}
    solvers |= {side: ["jamsat", *flags] for side, flags in ENCODINGS.items()}
    settled: Counter[str] = Counter()
    wins: Counter[str] = Counter()

    def row(instance: tuple[str, str, str]) -> list[object]:
        folder, *names = instance
        files, name = [root / folder / name for name in names], f"{folder} {Path(names[1]).stem}"
        contenders = (through_minizinc(bench, files, solver) for solver in solvers.values())
        timings = dict(zip(solvers, bench.race(*contenders, repeats=1), strict=True))
        settled.update(column for column, timing in timings.items() if timing.finished)
        verdict = winner({side: [timings[side]] for side in ENCODINGS})
        wins[verdict] += 1
        return [name, agreed(bench, name, list(timings.values())), *timings.values(), verdict]

    instances = [instance for instance in INSTANCES if bench.wants(instance[0])]
    bench.table(
        f"MiniZinc's suite: seconds to settle, with compiling, in one run of {bench.limit:g} s",
        ["instance", "answer", *solvers, "SMT or SAT"],
        bench.each(row, instances),
    )
    bench.table(
        f"Of those {len(instances)} instances",
        ["", *solvers],
        [
            ["settled", *(settled[column] for column in solvers)],
            ["SMT or SAT wins", *(wins[c] if c in ENCODINGS else "" for c in solvers)],
        ],
    )


def overhead(bench: Bench, minizinc: str) -> None:
    def row(problem: str) -> list[object]:
        folder = (bench.folder / "stopwatch" / problem).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        log, script = folder / "microseconds", folder / "minizinc"
        log.write_text("")
        script.write_text(
            STOPWATCH.format(minizinc=shlex.quote(minizinc), log=shlex.quote(str(log)))
        )
        script.chmod(0o755)
        model, large = Path("encodings", problem, "model.mzn"), bench.large(problem)
        path = f"PATH={folder}:{os.environ['PATH']}"
        done = execute(
            ["env", path, bench.binary, "solve", model, large, "-j", 1], 30 * bench.limit
        )
        shortfall, is_wrong = marked(bench, problem, large, done.out)
        if is_wrong:
            bench.fault(f"{model}: {shortfall}")
        own = sum(map(int, log.read_text().split())) / 1e6
        ratio = shortfall or times(done.seconds / own)
        return [problem, seconds(done.seconds), seconds(own), ratio]

    bench.table(
        "The paper's four as .mzn files, on their large sets: seconds in one run",
        ["problem", "jamsat solve", "of which MiniZinc", "ratio"],
        bench.each(row, filter(bench.wants, PAPER)),
    )


def report(bench: Bench) -> None:
    if not (minizinc := which("minizinc")):
        bench.say("\nMiniZinc is skipped: the minizinc program is not installed.")
        return
    if root := os.environ.get("MINIZINC_BENCHMARKS"):
        suite(bench, Path(root))
    else:
        bench.say("\nMiniZinc's suite is skipped: MINIZINC_BENCHMARKS does not name its folder.")
    overhead(bench, minizinc)
