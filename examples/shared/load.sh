#!/bin/sh
# One of three scripts that share the panel: the load average, at the top right.
set -eu

ks0108ctl layer create load 72 0 56 44 --timeout 5
ks0108ctl --layer load rect 0 0 56 44
history=
while :; do
    read -r load _ </proc/loadavg
    history=$(echo "$load${history:+,$history}" | cut -d, -f1-10)
    ks0108ctl --layer load text 2 3 "load $load" --font 5x8 --width 52 --height 8 --align center
    ks0108ctl --layer load graph 3 13 50 28 "$(echo "$history" | tr , '\n' | tac | paste -sd,)" --style columns --max 4
    sleep 1
done
