"""How many lines of Rust a model or a reference takes, with the helpers that it calls."""

import re
from pathlib import Path

# rustfmt closes a function at the indentation that opened it.
FUNCTION = re.compile(r"^( *)(?:pub )?fn (\w+).*?^\1}$", re.MULTILINE | re.DOTALL)
CALL = re.compile(r"(?:self\.|Self::|(?<![.\w]))(\w+)\(")


def reachable_lines(problem: str, entries: set[str]) -> int:
    module = Path("src/contest/catalogue", problem.replace("-", "_"))
    shared = [module.with_name("decimal.rs"), module.with_name("matching.rs")]
    files = list(module.glob("*.rs")) or [module.with_suffix(".rs"), *shared]
    bodies = {found[2]: found[0] for file in files for found in FUNCTION.finditer(file.read_text())}
    reached: set[str] = set()
    while new := (entries & bodies.keys()) - reached:
        reached |= new
        entries = {name for caller in new for name in CALL.findall(bodies[caller])}
    lines = (line.strip() for name in reached for line in bodies[name].splitlines())
    return sum(1 for line in lines if line and not line.startswith("//"))


def model_lines(problem: str, model: str) -> int:
    return reachable_lines(problem, {model.replace("-", "_")})


def reference_lines(problem: str) -> int:
    return reachable_lines(problem, {"reference", "solve"})
