"""jamsat's portfolio beside HiGHS and CP-SAT, all on the same model and Google's large sets."""

from contenders import PORTFOLIO, peer_on_contest, solve
from contest_models import MODELS
from measure import fastest, times
from session import Bench
from solvers import PEERS


def report(bench: Bench) -> None:
    def row(subject: tuple[str, str]) -> list[object]:
        problem, model = subject
        ours, *theirs = bench.race(
            solve(bench, problem, bench.large(problem), bench.limit, f"--model={model}", PORTFOLIO),
            *(peer_on_contest(bench, peer, problem, model) for peer in PEERS),
        )
        best = fastest(theirs)
        if best and ours.finished:
            lead = "tie" if ours.ties(best) else times(best.seconds / ours.seconds)
        else:
            lead = "only jamsat" if ours.finished else "only a peer" if best else "nobody finishes"
        return [problem, f"`{model}`", *theirs, ours, lead, f"{ours.megabytes:.0f}"]

    heads = ["problem", "model", *PEERS, "jamsat", "best peer ÷ jamsat", "jamsat's MB"]
    unit = f"seconds, or the cases right in {bench.limit:g} s"
    for title, of_the_paper in (
        ("The paper's models", True),
        ("The eight plain-only problems", False),
    ):
        subjects = [
            (problem, model)
            for problem, model in MODELS
            if model.startswith("paper") == of_the_paper and bench.wants(problem)
        ]
        bench.table(f"{title} beside the peers: {unit}", heads, bench.each(row, subjects))
