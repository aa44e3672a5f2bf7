#!/bin/sh
# check-cycles.sh OBJECT...: fails if some of these files use each other in a circle.
# A file uses another if it refers to a function or a constant that the other defines.
set -eu

symbols=$(nm -A -P -g "$@")
if ! echo "$symbols" | awk '
    { sub(/:$/, "", $1) }
    $3 == "U" { user[NR] = $1; symbol[NR] = $2; next }
    { home[$2] = $1 }
    END { for (n in user) if (symbol[n] in home) print user[n], home[symbol[n]] }
' | sort -u | tsort >/dev/null; then
    echo 'The files above use each other in a circle.' >&2
    exit 1
fi
echo "No circle of calls among $# files."
