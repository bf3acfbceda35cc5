#!/usr/bin/python3
"""Makes the pictures in docs/images again, from the simulated glass: all of them, or those named as arguments.

Each picture in the docs that is followed by a `sh`, `python` or `toml` block is the result of that block, so the
two cannot drift apart. Needs the packages that tests/run installs.
"""

import math
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import samples
from PIL import Image, ImageChops

PROJECT = Path(__file__).resolve().parent.parent
IMAGES = PROJECT / "docs/images"
EXAMPLE = re.compile(r"!\[[^\]]*\]\((?:docs/)?images/([\w-]+\.png)\)\n\n```(sh|python|toml)\n(.*?)```", re.DOTALL)
# A block with one of these keeps running, and is given this many seconds.
LIVE = {"ks0108ctl menu": 2, "sysinfo": 100, ".sh": 11, "greenhouse": 2, "lcdproc": 4}
LIVE["ks0108ctl dashboard"] = samples.SECONDS + 1
# The screens of the shipped dashboards that the gallery shows.
DASHBOARDS = {
    "system": ["system"],
    "clock": ["clock"],
    "weather": ["weather", "forecast"],
    "now-playing": ["now-playing"],
    "nas": ["disks", "network"],
    "printer": ["printing"],
    "ups": ["ups"],
}
FONT_FOLDERS = [f"/usr/share/fonts/{name}" for name in ["truetype/dejavu", "opentype/terminus", "truetype/noto"]]
# So that a real LCDd neither holds the port nor gets the client.
OWN_NETWORK = ["unshare", "--net", "--map-current-user", "--keep-caps"]
OWN_NETWORK += ["sh", "-ec", 'ip link set lo up; PATH=$PWD/target/lcdproc/usr/bin:$PATH exec "$@"', "sh"]
FAULTS = {
    "fault-none": [],
    "fault-halves": ["selects:x1,1x"],
    "fault-dead": ["dead:2"],
    "fault-crossed": ["swap:db3,db5"],
    "fault-open": ["open:db2"],
    "fault-stuck": ["stuck-low:db0"],
    "fault-timing": ["busy:24us"],
    "fault-pulse": ["pulse:5us"],
    "fault-mirrored": ["mirrored"],
}


def picture(name: str, script: str, options: list[str], scale: int = 4) -> None:
    """Runs `script` against a daemon of its own."""
    if len(sys.argv) > 1 and name not in sys.argv[1:]:
        return
    command = ["ks0108d", "--simulate", *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as daemon:
        assert daemon.stderr and b"Driving" in daemon.stderr.readline(), f"{name}: the daemon did not start"
        runner = [*(OWN_NETWORK if "lcdproc" in script else []), "sh", "-ec", f"{script}\nwait"]
        with subprocess.Popen(runner, cwd=PROJECT, start_new_session=True) as shell:
            seconds = next((seconds for word, seconds in LIVE.items() if word in script), None)
            try:
                if "sysinfo" in script:
                    make_work(seconds or 0)
                    seconds = 0
                assert shell.wait(seconds) == 0, f"{name}: the commands failed"
            except subprocess.TimeoutExpired:
                pass
            ctl = ["ks0108ctl", "snapshot", "--glass", "--lcd", f"--scale={scale}", str(IMAGES / name)]
            subprocess.run(ctl, check=True)
            if shell.poll() is None:
                os.killpg(shell.pid, signal.SIGTERM)
        daemon.terminate()
    Image.open(IMAGES / name).quantize().save(IMAGES / name, optimize=True)
    print(name)


def dashboard(text: str, folder: Path, clock: str) -> str:
    """The command that runs a dashboard on sample readings, in a time zone where the time is `clock`."""
    samples.write(text, folder / "dashboard.toml")
    hour, minute = map(int, clock.split(":"))
    hours, minutes = divmod((60 * hour + minute - int(time.time() / 60)) % (24 * 60), 60)
    return f"TZ=UTC-{hours}:{minutes:02} ks0108ctl dashboard {folder}/dashboard.toml"


def make_work(seconds: int) -> None:
    """Gives the CPU graph something to show."""
    start = time.monotonic()
    while (now := time.monotonic() - start) < seconds:
        if now * 10 % 1 > 0.55 + 0.3 * math.sin(now / 5) + 0.15 * math.sin(now):
            time.sleep(0.005)


def draw_sample() -> None:
    """Three shaded balls, for the examples of dithering."""
    ball = Image.radial_gradient("L").point(lambda distance: 255 * (distance < 176))
    shade = ImageChops.invert(Image.radial_gradient("L")).resize((400, 400)).crop((115, 125, 371, 381))
    sample = Image.linear_gradient("L").resize((512, 256)).point(lambda level: 255 - max(level - 150, 0))
    for x, y, size in [(20, 14, 230), (262, 84, 160), (414, 160, 84)]:
        sample.paste(shade.resize((size, size)), (x, y), ball.resize((size, size)))
    sample.save(IMAGES / "balls.jpg", quality=85)


def main(scratch: Path) -> None:
    base = (PROJECT / "config/sg12864c.toml").read_text()
    (scratch / "fonts.toml").write_text(f"{base}[fonts]\nfolders = {FONT_FOLDERS}\n")
    (scratch / "turned.toml").write_text(base.replace("# rotation = 0 ", "rotation = 180"))
    draw_sample()
    picture("splash.png", "", [])
    for page in [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]:
        for name, language, block in EXAMPLE.findall(page.read_text()):
            if language == "toml":
                script = dashboard(block, scratch, "23:15" if "night" in name else "10:08")
            else:
                script = block if language == "sh" else f"/usr/bin/python3 <<'END'\n{block}END"
            picture(name, script, ["--config", str(scratch / "fonts.toml")])
    shutil.copytree(PROJECT / "config/dashboards/icons", scratch / "icons")
    for name, screens in DASHBOARDS.items():
        for screen in screens:
            script = dashboard((PROJECT / f"config/dashboards/{name}.toml").read_text(), scratch, "10:08")
            choose = f"sleep {samples.SECONDS}; ks0108ctl screen show {screen}"
            picture(f"dashboard-{screen}.png", f"{script} &\n{choose}", [])
    for name, faults in FAULTS.items():
        picture(f"{name}.png", "ks0108ctl test-pattern", [f"--fault={fault}" for fault in faults], 3)
    picture("fault-turned.png", "ks0108ctl test-pattern", ["--config", str(scratch / "turned.toml")], 3)
    lines = 'for number in $(seq 11); do ks0108ctl print "line $number: $(echo $number | cksum)"; done'
    picture("fault-start-line.png", lines, ["--fault=no-start-line"], 3)
    picture("fault-noise.png", "ks0108ctl fault noise", [], 3)
    for model in ["generic", "smg12864d"]:
        svg = IMAGES / f"wiring-{model}.svg"
        subprocess.check_output(["ks0108d", "wiring", "--config", PROJECT / f"config/{model}.toml", "--svg", svg])


if __name__ == "__main__":
    subprocess.run(["cargo", "build", "--quiet"], cwd=PROJECT, check=True)
    bus_command = ["dbus-daemon", "--session", "--nofork", "--print-address"]
    with subprocess.Popen(bus_command, stdout=subprocess.PIPE, text=True) as bus, tempfile.TemporaryDirectory() as tmp:
        assert bus.stdout
        # As both buses, so that nothing here can reach a real panel.
        os.environ["DBUS_SESSION_BUS_ADDRESS"] = os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = bus.stdout.readline().strip()
        os.environ["PATH"] = f"{PROJECT / 'target/debug'}:{os.environ['PATH']}"
        os.environ["PYTHONPATH"] = str(PROJECT / "python")
        os.environ["PYTHONDONTWRITEBYTECODE"] = "1"
        try:
            main(Path(tmp))
        finally:
            bus.terminate()
