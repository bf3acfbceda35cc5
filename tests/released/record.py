"""Records what a release's programs offer. `add` runs it: record.py PROGRAMS CONFIG_FOLDER RELEASE."""

import shutil
import sys
from pathlib import Path

import command_line
import interface
import transcript
from rig import RigError, serving
from transcript import Case, Command

CASES = Path(__file__).parent / "cases"
# Every pin map gets this case. The words around the pins and the table may change.
MAP_CASE = r"""
== map-{name}
map: {name}
$ ks0108d check --config maps/{name}.toml | grep -oE 'chip_select = \[.*\]|\w+=\S+' | sort
$ busctl --user get-property $DISPLAY1 Model Width Height Backlight
@ map-{name}-start
$ ks0108ctl text 1 1 'Top left'
@ map-{name}-drawn
"""


def record_case(programs: Path, release: Path, case: Case) -> None:
    with serving(programs, release, case.settings) as rig:
        previous = None
        for step in case.steps:
            if isinstance(step, Command):
                ran = rig.shell(step.script)
                step.output, step.exit_code = ran.stdout.splitlines(), ran.returncode
                continue
            if step.file_in(release).exists():
                raise RigError(f"two pictures are called {step.picture}")
            frames = (frame for frame in rig.watch_glass() if not step.moves or frame != previous)
            previous = next(frames)
            previous.save(step.file_in(release))
        if "saves" in case.settings:
            (release / "states" / f"{case.settings['saves']}.json").write_bytes(rig.state_after_stopping())


def record(programs: Path, shipped_maps: Path, release: Path) -> None:
    shutil.copytree(CASES, release)
    shutil.copytree(shipped_maps, release / "maps", dirs_exist_ok=True)
    for part in ("interface", "pictures", "states"):
        (release / part).mkdir()
    map_names = sorted(path.stem for path in (release / "maps").glob("*.toml"))
    (release / "maps.cases").write_text("".join(MAP_CASE.format(name=name) for name in map_names))

    with serving(programs, release, {}) as rig:
        (release / "command-line.txt").write_text("".join(f"{line}\n" for line in command_line.record(rig)))
        for kind, xml in interface.introspect(rig).items():
            (release / "interface" / f"{kind}.xml").write_text(xml)
    for path in sorted(release.glob("*.cases")):
        cases = transcript.parse(path.read_text(encoding="utf-8"))
        for case in cases:
            record_case(programs, release, case)
        transcript.write(path, cases)


if __name__ == "__main__":
    record(*map(Path, sys.argv[1:]))
