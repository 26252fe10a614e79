"""jamsat and its peers, on a contest input or on one of the families' models."""

import json
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from measure import Process, Run, Timing, execute
from objective import goal
from session import Bench, Contender, Json

HERE = Path(__file__).parent
UNKNOWN = 3
PAST_THE_LIMIT = "–"
NO_SOLUTION, A_SOLUTION = "no solution", "a solution"
PORTFOLIO = "--backend=auto"


def marked(bench: Bench, problem: str, path: Path, output: str) -> tuple[str | None, bool]:
    """How far `output` falls short, and whether an answer is wrong. The judge is Google's
    answers where there are any, and else the reference."""
    key = path.with_suffix(".ans")
    judge = ["--answer", str(key)] if key.exists() else ["--backend", "reference", "-j", "1"]
    command = [str(bench.binary), "check", problem, str(path), "-", *judge]
    done = subprocess.run(command, input=output, capture_output=True, text=True)
    totals = re.search(r"(\d+ of \d+) cases? right(, \d+ wrong)?", done.stdout)
    assert totals, done.stderr
    return None if done.returncode == 0 else totals[1] + (totals[2] or ""), bool(totals[2])


def crashed(bench: Bench, name: str, process: Process, *accepted: int) -> bool:
    if process.status in (None, 0, *accepted):
        return False
    bench.fault(f"{name} exited {process.status}: {process.err[-500:]}")
    return True


def solve(
    bench: Bench, problem: str, path: Path, limit: float, *flags: str, one_core: bool = True
) -> Contender:
    """The whole process is timed: starting, reading, building, solving and verifying."""
    flags = ("-j1", *flags) if one_core else flags
    name = " ".join(["jamsat solve", problem, path.name, *flags, f"in {limit:g} s"])

    def run() -> Run:
        command = [bench.binary, "solve", problem, path, "--stats", *flags]
        done = execute(command, limit)
        if crashed(bench, name, done, UNKNOWN):
            return Run(done.seconds, "failed")
        shortfall, is_wrong = marked(bench, problem, path, done.out)
        if is_wrong:
            bench.fault(f"{name}: {shortfall}")
        if done.status is None:
            shortfall = shortfall or PAST_THE_LIMIT
        elif done.status == UNKNOWN:
            shortfall = f"{shortfall}, gave up"
        return Run(done.seconds, shortfall, done.megabytes, stats=done.err)

    return Contender(name, run)


def settled_by(timing: Timing) -> str:
    """As `--stats` says it: `60 by presolve, 40 by lia on z3`."""
    found = re.search(r"^ +settled +(?:by )?(.*)", timing.runs[-1].stats, re.MULTILINE)
    return found[1] if found else "–"


def settled_by_solver(timing: Timing) -> tuple[int, int]:
    """The cases that a solver settled, as opposed to presolve or a search, and all the cases."""
    counts = [(int(n), how) for n, how in re.findall(r"(\d+) ([^,]*)", settled_by(timing))]
    return sum(n for n, how in counts if " on " in how), sum(n for n, _ in counts)


def printed(done: Process, objective: str | None) -> Run:
    """What a FlatZinc solver found, given the name of the objective, if there is one."""
    solutions, _, ending = done.out.rpartition("----------")
    values = re.findall(rf"^{objective} = (-?\d+);", solutions, re.MULTILINE)
    reached = values[-1] if values else A_SOLUTION if "----------" in done.out else None
    if done.status is not None and "=====UNSATISFIABLE=====" in ending:
        return Run(done.seconds, None, done.megabytes, NO_SOLUTION)
    if done.status is not None and reached and ("==========" in ending or not objective):
        return Run(done.seconds, None, done.megabytes, reached, reached=reached)
    shortfall = f"reaches {reached}" if reached else "failed" if done.status else PAST_THE_LIMIT
    return Run(done.seconds, shortfall, done.megabytes, reached=reached)


def flatzinc(bench: Bench, path: Path, limit: float, *flags: str) -> Contender:
    """The whole process is timed, reading the file included."""
    name = " ".join(["jamsat flatzinc", path.name, *flags, f"in {limit:g} s"])

    def run() -> Run:
        done = execute([bench.binary, "flatzinc", path, *flags], limit)
        if crashed(bench, name, done, UNKNOWN):
            return Run(done.seconds, "failed")
        return printed(done, goal(path)[1])

    return Contender(name, run)


def peer(
    bench: Bench, solver: str, limit: float, subject: list[str], read: Callable[[Json], Run]
) -> Contender:
    """Only the time inside the peer's solve calls counts, so Python is given plenty more."""
    name = " ".join([solver, *subject, f"in {limit:g} s"])

    def run() -> Run:
        command = [sys.executable, "-B", HERE / "peer.py", solver, limit, *subject]
        done = execute(command, limit + (90 if subject[0] == "contest" else 10))
        if crashed(bench, name, done):
            return Run(done.seconds, "failed")
        if done.status is None:
            return Run(limit, PAST_THE_LIMIT)
        reply = json.loads(done.out.splitlines()[-1])
        return Run(0, reply["unfit"]) if "unfit" in reply else read(reply)

    return Contender(name, run)


def peer_on_contest(bench: Bench, solver: str, problem: str, model: str) -> Contender:
    """A peer's wrong answer is a result, not a fault: floats cannot hold every contest number."""
    path = bench.large(problem)

    def read(reply: Json) -> Run:
        lines = (f"Case #{k}: {answer}\n" for k, answer in enumerate(reply["answers"], 1))
        return Run(reply["seconds"], marked(bench, problem, path, "".join(lines))[0])

    return peer(bench, solver, bench.limit, ["contest", problem, model, str(path)], read)


def peer_on_family(bench: Bench, solver: str, instance: str, limit: float) -> Contender:
    def read(reply: Json) -> Run:
        if reply["answers"] and reply["seconds"] < limit:
            return Run(reply["seconds"], answer=reply["answers"][0])
        return Run(reply["seconds"], PAST_THE_LIMIT)

    return peer(bench, solver, limit, ["family", instance, str(bench.seed)], read)
