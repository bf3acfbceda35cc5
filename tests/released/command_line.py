"""What the programs' command lines accept, read from their help: one promise a line."""

import re
from collections.abc import Iterator

from rig import Rig

PROGRAMS = ("ks0108ctl", "ks0108d")
HIDDEN_SUBCOMMANDS = {"ks0108ctl": ["manual"], "ks0108d": ["manual"]}
# The help offers a global flag everywhere. Where it has no effect it is no promise, and may become an error.
IGNORED_FLAGS = re.compile(
    r"ks0108ctl (notify|dismiss|layer|screen|power|invert|backlight|status|snapshot|fonts|measure|sync|refresh|fault)"
    r"\b.*: --layer"
    r"|ks0108d (check|wiring): --(trace|fault|call-cost)"
    r"|\S+ manual: --(?!help)"
)
# A repeated positional is counted this far.
MANY = 12


def record(rig: Rig) -> list[str]:
    commands = [command for program in PROGRAMS for command in with_subcommands(rig, program)]
    offered = [promise for command in commands for promise in promises(rig, command)]
    return [promise for promise in offered if not IGNORED_FLAGS.match(promise)]


def with_subcommands(rig: Rig, command: str) -> Iterator[str]:
    yield command
    section = rig.output_of(f"{command} -h").partition("\nCommands:\n")[2].partition("\n\n")[0]
    listed = re.findall(r"^  (?!help\b)(\S+)", section, re.MULTILINE)
    for name in listed + HIDDEN_SUBCOMMANDS.get(command, []):
        yield from with_subcommands(rig, f"{command} {name}")


def promises(rig: Rig, command: str) -> list[str]:
    """Empty if there is no such command."""
    help_text = rig.shell(f"{command} -h").stdout
    usage = re.search(r"^Usage: (.*(?:\n {7}\S.*)*)", help_text, re.MULTILINE)
    if not usage:
        return []
    found = [f"positionals {count}" for count in sorted(positional_counts(usage[1]))]
    entries = re.findall(r"^(?: {2}| {6})([-<\[].*(?:\n {8,}.*)*)", help_text, re.MULTILINE)
    positionals = [entry for entry in entries if not entry.startswith("-")]
    for number, entry in enumerate(positionals, 1):
        found += [f"positional {number} = {value}" for value in possible_values(entry)]
    for entry in entries:
        found += flag_promises(entry)
    return [f"{command}: {promise}" for promise in found]


def positional_counts(usage: str) -> set[int]:
    counts: set[int] = set()
    for line in usage.splitlines():
        words = re.findall(r"[<\[](?!OPTIONS|COMMAND)\S+", line)
        least = sum(word.startswith("<") for word in words)
        most = MANY if any(word.endswith("...") for word in words) else len(words)
        counts.update(range(least, most + 1))
    return counts


def flag_promises(entry: str) -> list[str]:
    flag = re.match(r"(-[\w-]+(?:, -[\w-]+)*)(?:\.\.\.)?( ?\[=?<| <)?", entry)
    if not flag:
        return []
    names = flag[1].split(", ") + re.findall(r"-[\w-]+", " ".join(re.findall(r"\[alias(?:es)?: (.*?)\]", entry)))
    value = flag[2] or ""
    forms = [] if value == " <" else [""]
    if value:
        forms += [" VALUE", *(f" = {choice}" for choice in possible_values(entry))]
    return [name + form for name in names for form in forms]


def possible_values(entry: str) -> list[str]:
    listed = re.search(r"\[possible values: (.*?)\]", " ".join(entry.split()))
    return listed[1].split(", ") if listed else []
