#!/bin/sh
# A status screen, on which enter opens a power menu. power-menu.service runs it from boot.
set -eu

ks0108ctl layer create status 0 0 128 64 -z -1 --screen status --timeout 10
ks0108ctl --layer status sysinfo &

# While the status screen shows, its layer gets the presses.
ks0108ctl --layer status buttons | while read -r button; do
    case $button in
    up | left) ks0108ctl screen previous ;;
    down | right) ks0108ctl screen next ;;
    enter)
        case $(ks0108ctl menu --title Power --timeout 20 Cancel Reboot "Shut down" || true) in
        Reboot) ks0108ctl notify Rebooting && systemctl reboot ;;
        "Shut down") ks0108ctl notify "Shutting down" && systemctl poweroff ;;
        esac
        ;;
    esac
done
