#!/usr/bin/python3
"""Holds built programs to every recorded release. Additions pass; a removal or a change fails."""

import argparse
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import command_line
import interface
import transcript
from picture import Picture, both_as_art
from rig import Rig, RigError, sandbox, serving
from transcript import Case, Command, Look

# More than the cores, since a case spends much of its time waiting for the panel.
CASES_AT_ONCE = 6
Check = Callable[[], Iterator[str]]


@dataclass
class Judge:
    """Each of its checks yields the ways in which the programs break the release."""

    programs: Path
    release: Path
    pictures_to_replace: list[str]

    def checks(self) -> Iterator[tuple[str, Check]]:
        yield "interface", self.check_interface
        yield "command-line", self.check_command_line
        for path in sorted(self.release.glob("*.cases")):
            for case in transcript.parse(path.read_text(encoding="utf-8")):
                yield case.name, partial(self.check_case, case)

    def check_interface(self) -> Iterator[str]:
        with serving(self.programs, self.release, {}) as rig:
            served = interface.introspect(rig)
        for kind, xml in served.items():
            released = interface.promises((self.release / "interface" / f"{kind}.xml").read_text())
            for promise in sorted(released - interface.promises(xml)):
                yield f"the {kind} no longer has {promise}"

    def check_command_line(self) -> Iterator[str]:
        released = (self.release / "command-line.txt").read_text().splitlines()
        commands = {promise.partition(":")[0] for promise in released}
        with sandbox(self.programs, self.release) as rig:
            offered = {promise for command in commands for promise in command_line.promises(rig, command)}
        yield from (f"no longer offered: {promise}" for promise in released if promise not in offered)

    def check_case(self, case: Case) -> Iterator[str]:
        with serving(self.programs, self.release, case.settings) as rig:
            for step in case.steps:
                yield from check_command(rig, step) if isinstance(step, Command) else self.check_picture(rig, step)

    def check_picture(self, rig: Rig, look: Look) -> Iterator[str]:
        file = look.file_in(self.release)
        released, today = Picture.load(file), rig.glass()
        if today == released or (look.moves and released in rig.watch_glass()):
            return
        if look.picture in self.pictures_to_replace:
            today.save(file)
            print(f"replaced {file}")
        else:
            yield f"the picture {look.picture} has changed\n{both_as_art(released, today)}"


def check_command(rig: Rig, command: Command) -> Iterator[str]:
    ran = rig.shell(command.script)
    if ran.returncode != command.exit_code:
        yield f"`{command.script}` exits {ran.returncode}, not {command.exit_code}\n{ran.stderr}"
    # Searching uses the iterator up, so the released lines must come in order, with any others between them.
    printed = iter(ran.stdout.splitlines())
    missing = next((line for line in command.output if line not in printed), None)
    if missing is not None:
        yield f"`{command.script}` no longer prints {missing!r} in its place:\n{ran.stdout}"


def breaches_of(check: Check) -> list[str]:
    breaches: list[str] = []
    try:
        breaches.extend(check())
    except RigError as error:
        breaches.append(str(error))
    return breaches


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder with ks0108d and ks0108ctl")
    parser.add_argument("names", nargs="*", help="run only these: interface, command-line, or the name of a case")
    parser.add_argument("--releases", type=Path, default=Path(__file__).parent, help="the folder with the releases")
    parser.add_argument("--replace", action="append", default=[], metavar="PICTURE", help="keep what is drawn today")
    options = parser.parse_args()
    # Otherwise installed programs would be found on the PATH, and judged in their place.
    if not all((options.programs / program).is_file() for program in command_line.PROGRAMS):
        parser.error(f"the programs are not in {options.programs}")

    releases = sorted(path.parent for path in options.releases.glob("*/command-line.txt"))
    checks = [
        (f"{release.name} {name}", check)
        for release in releases
        for name, check in Judge(options.programs, release, options.replace).checks()
        if not options.names or name in options.names
    ]
    if not checks:
        parser.error("there is nothing to check")
    failed = []
    with ThreadPoolExecutor(CASES_AT_ONCE) as pool:
        for (name, _), breaches in zip(checks, pool.map(breaches_of, [check for _, check in checks]), strict=True):
            for breach in breaches:
                print(f"{name}: {breach}")
            if breaches:
                failed.append(name)
    print(
        f"{len(checks) - len(failed)} of {len(checks)} checks passed.", *(f"FAILED {name}" for name in failed), sep="\n"
    )
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
