"""jamsat beside HiGHS and CP-SAT, on the paper's four problems."""

import subprocess
import sys
from functools import cache
from pathlib import Path
from statistics import median

from measure import Jamsat, large, seconds, table
from peer import UNFIT

# What the paper reports for ECLiPSe on a Core i7-4900MQ.
PAPER_SECONDS = {"triangle-areas": 1.4, "dancing": 1.7, "star-wars": 0.4, "mine-layer": 2.9}
PEERS = ["highs", "cp-sat"]
RUNS = 21


@cache
def peer_seconds(judge: Jamsat, peer: str, problem: str, model: str) -> float | None:
    """The median time inside the peer's solve calls; nothing if it cannot take the model."""
    script, times = Path(__file__).with_name("peer.py"), []
    for _ in range(3):
        command = [sys.executable, "-B", str(script), peer, problem, model, str(large(problem))]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode == UNFIT:
            return None
        if done.returncode != 0:
            sys.exit(f"{peer} failed on {problem}:\n{done.stderr}")
        judge.check(problem, large(problem), done.stdout)
        times.append(float(done.stderr.split()[-1]))
    return median(times)


def report(builds: list[Jamsat]) -> None:
    def row(problem: str, model: str) -> list[str]:
        peers = [peer_seconds(builds[0], peer, problem, model) for peer in PEERS]
        best = min(time for time in peers if time is not None)
        costs = [jamsat.solve(problem, large(problem), runs=RUNS) for jamsat in builds]
        ours = [f"{seconds(cost.seconds)} ({best / cost.seconds:.1f}×)" for cost in costs]
        return [*map(seconds, peers), *ours, f"{max(cost.megabytes for cost in costs):.0f}"]

    heads = ["HiGHS", "CP-SAT", *(f"jamsat, {jamsat.z3}" for jamsat in builds), "peak MB"]
    table(
        "Seconds, beside the peers on the paper's models (goal: 3× the best peer, under 200 MB)",
        ["problem", "the paper", *heads],
        ([problem, time, *row(problem, "paper")] for problem, time in PAPER_SECONDS.items()),
    )
    models = {problem: builds[0].defaults[problem]["model"] for problem in PAPER_SECONDS}
    table(
        "Seconds, beside the peers on jamsat's default models",
        ["problem", "model", *heads],
        ([problem, f"`{model}`", *row(problem, model)] for problem, model in models.items()),
    )
    flags = ["--backend", "cnf", "--no-presolve"]
    cnf = builds[0].solve("mine-layer", large("mine-layer"), *flags, runs=RUNS).seconds
    highs = peer_seconds(builds[0], "highs", "mine-layer", "paper")
    assert highs is not None
    table(
        "Seconds for Mine Layer on pure CNF, with no presolve (goal: no slower than HiGHS)",
        ["HiGHS", "jamsat"],
        [[seconds(highs), f"{seconds(cnf)} ({highs / cnf:.1f}×)"]],
    )
