"""One run of one peer, in a process of its own. It prints a JSON object.

peer.py PEER SECONDS family NAME SEED
peer.py PEER SECONDS contest PROBLEM MODEL INPUT
"""

import json
import sys
from pathlib import Path

import families
from contest_models import MODELS
from linearise import Unfit
from solvers import PEERS


def family(peer: str, limit: float, name: str, seed: str) -> dict[str, object]:
    model = families.build(name, int(seed))
    reply = PEERS[peer](model, limit)
    if reply.values is None:
        answer = "no solution"
    else:
        answer = str(reply.of(model.objective)) if model.objective else "a solution"
    return {"seconds": reply.seconds, "answers": [answer] if reply.finished else []}


def contest(peer: str, limit: float, problem: str, model: str, path: str) -> dict[str, object]:
    """Answers the cases in order, until the time inside the solver passes `limit`."""
    words = iter(Path(path).read_text().split())
    spent, answers = 0.0, []
    for _ in range(int(next(words))):
        built, answer = MODELS[problem, model](words)
        reply = PEERS[peer](built, limit - spent)
        spent += reply.seconds
        if not reply.finished or spent >= limit:
            break
        answers.append("IMPOSSIBLE" if reply.values is None else answer(reply))
    return {"seconds": spent, "answers": answers}


def main(peer: str, limit: str, kind: str, *subject: str) -> None:
    try:
        if kind == "family":
            result = family(peer, float(limit), *subject)
        else:
            result = contest(peer, float(limit), *subject)
    except Unfit as reason:
        result = {"unfit": str(reason)}
    print(json.dumps(result))


if __name__ == "__main__":
    main(*sys.argv[1:])
