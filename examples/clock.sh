#!/bin/sh
# A clock in the shell. Each box clears itself, so nothing flickers.
set -eu

ks0108ctl clear
while :; do
    ks0108ctl text 0 4 "$(date +%H:%M)" --font 10x20 --scale 2 --align center
    ks0108ctl text 0 45 "$(date '+%a %e %b %Y')" --align center
    ks0108ctl bar 4 57 120 5 "$(date +%-S)" --max 59
    sleep 1
done
