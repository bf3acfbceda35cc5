#!/bin/sh
# Leaves "Safe to unplug" on the glass when the machine powers off. To use it:
#   sudo install -D -t /lib/systemd/system-shutdown safe-to-unplug.sh
# systemd runs it last of all, once the disks are read-only. The system bus and the service have gone by then.
set -eu
export PATH=/usr/local/bin:/usr/bin:/bin
export DBUS_SESSION_BUS_ADDRESS=unix:path=/run/ks0108d-shutdown-bus

case ${1:-} in
poweroff | halt) ;;
*) exit 0 ;;
esac
# While the service is disabled, something else may be wired to the pins.
[ -L /etc/systemd/system/dbus-org.ks0108d.Display1.service ] || exit 0
# systemd carries on if it could not make a disk read-only, and then it is not safe.
if grep -q '^/dev/[^ ]* [^ ]* [^ ]* rw' /proc/mounts; then exit 0; fi

bus=$(dbus-daemon --session --address="$DBUS_SESSION_BUS_ADDRESS" --fork --print-pid)
ks0108d --bus session &
daemon=$!
# Not SIGTERM, on which it would obey on_stop and clear the glass.
trap 'kill -KILL $daemon || true; wait; kill $bus' EXIT

until ks0108ctl --bus session status >/dev/null 2>&1 || [ $? != 69 ]; do
    kill -0 $daemon
    sleep 0.1
done
ks0108ctl --bus session text 0 0 'Safe to unplug' --font 7x13-bold --align center --valign middle
