#!/usr/bin/env bash
# Times jamsat beside HiGHS and CP-SAT, and checks every answer. docs/benchmark.md explains the method.
# Usage: ./bench.sh [PART...] [OPTION...]; --help lists both. CODEJAM_DATA names Google's data.
set -euo pipefail
export CODEJAM_DATA=${CODEJAM_DATA:+$(realpath "$CODEJAM_DATA")}
export MINIZINC_BENCHMARKS=${MINIZINC_BENCHMARKS:+$(realpath "$MINIZINC_BENCHMARKS")}
export MINIZINC_CHALLENGE=${MINIZINC_CHALLENGE:+$(realpath "$MINIZINC_CHALLENGE")}
export CONTEST_MODELS=${CONTEST_MODELS:+$(realpath "$CONTEST_MODELS")}
cd "$(dirname "$0")"

case " $* " in
  *" -h "* | *" --help "*) exec python3 -B tests/bench/bench.py --help ;;
  *" --binary"*) ;;
  *) JAMSAT_Z3=pinned ./with-z3 cargo build --locked --release --target-dir target/pinned ;;
esac

venv=target/bench/venv
[ -x $venv/bin/pip ] || python3 -m venv $venv
$venv/bin/pip install --quiet --disable-pip-version-check -r tests/bench/requirements.txt
exec $venv/bin/python -B tests/bench/bench.py "$@"
