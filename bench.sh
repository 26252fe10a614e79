#!/usr/bin/env bash
# Times jamsat on Google's data, beside HiGHS and CP-SAT, and checks every answer.
# Usage: ./bench.sh [peers] [judge] [encodings] [scaling] [corners]   (default: all five)
# CODEJAM_DATA names the data's folder. docs/speed.md explains the method.
set -euo pipefail
export CODEJAM_DATA=${CODEJAM_DATA:+$(realpath "$CODEJAM_DATA")}
cd "$(dirname "$0")"
: "${CODEJAM_DATA:=../shared/codejam}"
if [ ! -f "$CODEJAM_DATA/mine-layer/large.in" ]; then
  echo "bench.sh: no test sets in $CODEJAM_DATA; set CODEJAM_DATA (see docs/speed.md)" >&2
  exit 2
fi

venv=target/bench/venv
[ -x $venv/bin/pip ] || python3 -m venv $venv
$venv/bin/pip install --quiet --disable-pip-version-check -r tests/bench/requirements.txt

JAMSAT_Z3=pinned ./with-z3 cargo build --locked --release --target-dir target/pinned
binaries=(--binary target/pinned/release/jamsat)
if pkg-config --exists z3 2>/dev/null; then
  cargo build --locked --release --target-dir target
  binaries+=(--binary target/release/jamsat)
fi

exec $venv/bin/python -B tests/bench/bench.py "${binaries[@]}" "$@"
