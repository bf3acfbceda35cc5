"""The text format of cases, with or without their results. README.md describes it."""

from dataclasses import dataclass, field
from pathlib import Path

SETTINGS = ("map", "flags", "policy", "state", "saves")


@dataclass
class Command:
    script: str
    output: list[str] = field(default_factory=list)
    exit_code: int = 0

    def lines(self) -> list[str]:
        output = [f"> {line}" if line else ">" for line in self.output]
        return [f"$ {self.script}", *output, *([f"? {self.exit_code}"] if self.exit_code else [])]


@dataclass
class Look:
    """A look at the glass. One that `moves` is a frame of a marquee, which has to be waited for."""

    picture: str
    moves: bool

    def lines(self) -> list[str]:
        return [f"{'~' if self.moves else '@'} {self.picture}"]

    def file_in(self, release: Path) -> Path:
        return release / "pictures" / f"{self.picture}.png"


@dataclass
class Case:
    name: str
    settings: dict[str, str] = field(default_factory=dict)
    steps: list[Command | Look] = field(default_factory=list)

    def text(self) -> str:
        settings = [f"{key}: {value}" for key, value in self.settings.items()]
        steps = [line for step in self.steps for line in step.lines()]
        return "\n".join([f"== {self.name}", *settings, *steps]) + "\n"


def parse(text: str) -> list[Case]:
    cases: list[Case] = []
    for line in text.splitlines():
        mark, _, rest = line.partition(" ")
        last_step = cases[-1].steps[-1] if cases and cases[-1].steps else None
        match mark, last_step:
            case "==", _:
                cases.append(Case(rest))
            case "$", _:
                cases[-1].steps.append(Command(rest))
            case ">", Command() as command:
                command.output.append(rest)
            case "?", Command() as command:
                command.exit_code = int(rest)
            case "@" | "~", _:
                cases[-1].steps.append(Look(rest, moves=mark == "~"))
            case _, None if mark.removesuffix(":") in SETTINGS:
                cases[-1].settings[mark.removesuffix(":")] = rest
            case _ if line and mark != "#":
                raise ValueError(f"not a line of a case: {line}")
    return cases


def write(path: Path, cases: list[Case]) -> None:
    path.write_text("\n".join(case.text() for case in cases), encoding="utf-8")
