#!/bin/sh
# One of three scripts that share the panel without knowing of each other: the time, at the top left.
set -eu

# If this script dies, its stale time goes after five seconds.
ks0108ctl layer create clock 0 0 70 44 --timeout 5
while :; do
    ks0108ctl --layer clock text 0 3 "$(date +%H:%M)" --font 6x13 --scale 2 --align center
    ks0108ctl --layer clock text 0 32 "$(date '+%a %e %b')" --align center
    sleep 1
done
