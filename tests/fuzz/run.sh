#!/bin/sh
# run.sh BUILD NAME SECONDS: runs one fuzzer. A seed is a line of NAME.seeds, in printf's %b escapes.
set -eu
work=$1/work/$2
mkdir -p "$work/corpus"
number=0
while IFS= read -r seed; do
    number=$((number + 1))
    printf '%b' "$seed" >"$work/corpus/seed-$number"
done <"$(dirname "$0")/$2.seeds"

if "$1/tests/fuzz/fuzz_$2" -max_total_time="$3" -max_len=2048 -timeout=60 \
    -artifact_prefix="$work/" "$work/corpus" >"$work/log" 2>&1; then
    echo "$2: $(tail -n 1 "$work/log")"
else
    tail -n 60 "$work/log"
    exit 1
fi
