"""`objective.py FILE` has a FlatZinc file, as text or JSON, print its objective."""

import json
import re
import sys
from pathlib import Path


def goal(path: Path) -> tuple[str, str | None]:
    """`satisfy`, `minimize` or `maximize`, and the objective's name. They end the file."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 1000))
        ending = file.read().decode()
    found = re.findall(r"(satisfy|minimize|maximize)(?:\W+objective\"\W+(\w+)| +(\w+))?", ending)
    method, in_json, in_text = found[-1]
    return method, in_json or in_text or None


def show_objective(path: Path) -> None:
    text = path.read_text()
    if text.lstrip().startswith("{"):
        model = json.loads(text)
        solve = model.pop("solve")
        model["output"] = list({*model["output"], *filter(None, [solve.get("objective")])})
        last = {key: solve.pop(key) for key in ("method", "objective") if key in solve}
        text = json.dumps({**model, "solve": solve | last})
    elif objective := goal(path)[1]:
        unshown = rf"^var [^:]*: {objective}\b(?!.*output_var)"
        text = re.sub(unshown, r"\g<0> :: output_var", text, count=1, flags=re.MULTILINE)
    path.write_text(text)


if __name__ == "__main__":
    show_objective(Path(sys.argv[1]))
