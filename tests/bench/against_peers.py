"""jamsat beside HiGHS and CP-SAT, on the paper's four problems."""

import subprocess
import sys
from pathlib import Path
from statistics import median

from measure import Cost, Jamsat, large, seconds, table
from peer import UNFIT

# What the paper reports for ECLiPSe on a Core i7-4900MQ.
PAPER_SECONDS = {"triangle-areas": 1.4, "dancing": 1.7, "star-wars": 0.4, "mine-layer": 2.9}
PEERS = ["highs", "cp-sat"]
ROUNDS = 7
RUNS = 5


def peer_seconds(judge: Jamsat, peer: str, problem: str, model: str) -> float | None:
    """The time inside the peer's solve calls; nothing if it cannot take the model."""
    script = Path(__file__).with_name("peer.py")
    command = [sys.executable, "-B", str(script), peer, problem, model, str(large(problem))]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode == UNFIT:
        return None
    if done.returncode != 0:
        sys.exit(f"{peer} failed on {problem}:\n{done.stderr}")
    judge.check(problem, large(problem), done.stdout)
    return float(done.stderr.split()[-1])


def duel(builds: list[Jamsat], problem: str, model: str, *flags: str) -> list[str]:
    """The sides take turns, so that a change in the machine's speed falls on both."""
    theirs: dict[str, list[float]] = {peer: [] for peer in PEERS}
    ours: list[list[Cost]] = [[] for _ in builds]
    for _ in range(ROUNDS):
        for peer, times in theirs.items():
            if (time := peer_seconds(builds[0], peer, problem, model)) is not None:
                times.append(time)
            for jamsat, costs in zip(builds, ours, strict=True):
                costs.append(jamsat.solve(problem, large(problem), *flags, runs=RUNS))
    peers = [median(times) if times else None for times in theirs.values()]
    best = min(time for time in peers if time is not None)
    medians = (median(cost.seconds for cost in costs) for costs in ours)
    peak = max(cost.megabytes for costs in ours for cost in costs)
    ratios = (f"{seconds(time)} ({best / time:.1f}×)" for time in medians)
    return [*map(seconds, peers), *ratios, f"{peak:.0f}"]


def report(builds: list[Jamsat]) -> None:
    heads = ["HiGHS", "CP-SAT", *(f"jamsat, {jamsat.z3}" for jamsat in builds), "peak MB"]
    table(
        "Seconds, beside the peers on the paper's models (goal: 3× the best peer, under 200 MB)",
        ["problem", "the paper", *heads],
        ([name, time, *duel(builds, name, "paper")] for name, time in PAPER_SECONDS.items()),
    )
    models = {problem: builds[0].defaults[problem]["model"] for problem in PAPER_SECONDS}
    table(
        "Seconds, beside the peers on jamsat's default models",
        ["problem", "model", *heads],
        ([name, f"`{model}`", *duel(builds, name, model)] for name, model in models.items()),
    )
    table(
        "Seconds for Mine Layer on pure CNF, with no presolve (goal: no slower than HiGHS)",
        ["HiGHS", "CP-SAT", "jamsat", "peak MB"],
        [duel(builds[:1], "mine-layer", "paper", "--backend=cnf", "--no-presolve")],
    )
