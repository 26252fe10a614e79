"""What each pass is worth: the plain models again, with one pass turned off at a time."""

import re
from collections.abc import Callable
from functools import partial

import rivals
from contenders import PORTFOLIO, flatzinc, solve
from measure import execute, times
from session import Bench, Contender

from . import challenge, minizinc
from .generated import agreed, written
from .one_file import contest_folders
from .plain import on_large_set, on_z3, plain_models

# Takes a time limit and flags.
Subject = Callable[..., Contender]
# Each switch of the search matters only if a tactic with this in its name gets a turn.
TURNS = {
    "restarting-dfs": "restarting-dfs",
    "earliest-first": "restarting-dfs",
    "undercover": "restarting-dfs",
    "exhaustive": "exhaustive",
    "assignment": "assignment",
    "sequencing": "sequencing",
    "dp": "dp ",
    "bucket-elimination": "bucket-elimination",
    "mip": "mip",
    "bisection": "bisection",
    "boxes": "boxes",
    "parametric": "parametric",
    "conditioning": "conditioning",
    "local-search": "local-search",
    "precedences": "precedences in lcg",
    "lns": "lcg",
    "lp-propagation": "lp in lcg",
    "pin-factors": "on z3",
    "lp-advice": "on z3",
}


def pass_names(bench: Bench) -> list[str]:
    found = re.search(
        r"--without <.*?\[possible\s+values:(.*?)\]", bench.jamsat("solve", "-h"), re.S
    )
    assert found, "solve -h names no passes"
    # Each of the last two covers for the other.
    return [*re.findall(r"[\w-]+", found[1]), "dominated,parallel"]


def subjects(bench: Bench) -> dict[str, tuple[Subject, list[object]]]:
    """Each comes with the arguments of `solve` for it."""
    found: dict[str, tuple[Subject, list[object]]] = {}
    for problem, model in plain_models(bench):
        name, run = f"{problem} `{model['name']}`", partial(on_large_set, bench, problem, model)
        arguments = [problem, bench.large(problem), f"--model={model['name']}"]
        for label, flag in (name, PORTFOLIO), (f"{name} on Z3", f"--backend={on_z3(model)}"):
            found[label] = partial(with_flag, run, flag), [*arguments, flag]
    # Of each generated shape, the larger size comes last, and is kept.
    files = {name.rpartition("-")[0]: path for name, path in written(bench).items()}
    if any(rivals.compilers()):
        jamsat = rivals.jamsat(bench)
        for name, sources in (minizinc.instances(bench) | challenge.instances(bench)).items():
            if path := rivals.compiled(bench, jamsat, name, sources):
                files[name] = path
        for folder in contest_folders(bench):
            one_file, large = folder / "model.mzn", folder / "large.in"
            found[folder.name] = partial(solve, bench, str(one_file), large), [one_file, large]
    for name, path in files.items():
        found[name] = partial(flatzinc, bench, path), [path]
    return found


def with_flag(subject: Subject, flag: str, limit: float, *flags: str) -> Contender:
    return subject(limit, flag, *flags)


def idle_passes(bench: Bench, arguments: list[object]) -> list[str]:
    """Those that change nothing or get no turn, so that the search is the same without them."""
    done = execute([bench.binary, "solve", *arguments, "-j", 1, "--stats"], bench.limit)
    listed = re.search(r"no change from (.*)", done.err)
    idle: list[str] = re.findall(r"[a-z][a-z-]+", listed[1]) if listed else []
    turns = "".join(re.findall(r"^ +turns .*", done.err, re.MULTILINE))
    if done.status == 0:
        idle += [name for name, tactic in TURNS.items() if tactic not in turns]
    if "(the portfolio" in done.err:
        idle += ["pin-factors", "lp-advice", "sparse-parities"]
    return idle


def report(bench: Bench) -> None:
    names, models = pass_names(bench), subjects(bench)
    # The factor by which a model slows without each pass, and whether it still finishes.
    effects: dict[str, dict[str, tuple[float, bool]]] = {name: {} for name in names}

    def measure(model: str) -> bool:
        contender, arguments = models[model]
        [usual] = bench.race(contender(bench.limit))
        if not usual.finished:
            return False
        # Three times as long shows a loss well enough, and keeps the hundreds of runs short.
        limit = max(1.0, round(3 * usual.seconds, 1))
        timings, idle = [usual], idle_passes(bench, arguments)
        for name in (name for name in names if not set(name.split(",")) <= set(idle)):
            without = contender(limit, f"--without={name}")
            [timing] = bench.race(without, repeats=1)
            if timing.finished and not timing.ties(usual):
                # Measured side by side again, so that drift in the machine is not called an effect.
                again = contender(limit)
                before, timing = bench.race(
                    Contender(f"{again.name}, beside {name}", again.run), without
                )
            else:
                before = usual
            if not timing.ties(before):
                effects[name][model] = timing.seconds / before.seconds, timing.finished
            timings.append(timing)
        agreed(bench, model, timings)
        return True

    count = sum(bench.each(measure, models))

    def row(name: str) -> list[object]:
        ranked = sorted(effects[name].items(), key=lambda effect: effect[1][0], reverse=True)
        shown = [
            (factor > 1, f"{model} {'' if finished else 'over '}{times(factor)}")
            for model, (factor, finished) in ranked
        ]
        slower, faster = ([text for loss, text in shown if loss == side] for side in (True, False))
        most = ", ".join(slower[:3]) or "–", ", ".join(faster[::-1][:3]) or "–"
        return [f"`{name}`", len(slower), count - len(shown), len(faster), *most]

    bench.table(
        f"Each pass turned off, on the {count} models that finish with all of them",
        ["without", "slower", "tie", "faster", "slowed most", "sped most"],
        map(row, names),
    )
