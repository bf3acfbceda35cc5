#!/bin/sh
# One of three scripts that share the panel: a song's title along the bottom.
# It ends at once, and the daemon keeps the title scrolling.
set -eu

ks0108ctl layer create song 0 47 128 17
ks0108ctl --layer song rect 0 0 128 17 --fill
ks0108ctl --layer song text 2 2 "♫" --font 7x13 --ink off
ks0108ctl --layer song text 12 2 "${1:-Dvořák – Symphony No. 9, “From the New World”}" \
    --font 6x13 --ink off --width 114 --marquee
