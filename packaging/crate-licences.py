#!/usr/bin/env python3
"""Prints the licence texts of the crates that the programs are made of, for the packages."""

import json
import subprocess
import sys
from pathlib import Path

PREFIXES = ("licen", "copying", "unlicense")


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], text=True)


def main(target: str) -> None:
    tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates_by_text: dict[str, list[str]] = {}
    for crate in json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in used:
            print(f"{crate['name']} {crate['version']}: {crate['license']}")
            for file in sorted(Path(crate["manifest_path"]).parent.iterdir()):
                if file.is_file() and file.name.lower().startswith(PREFIXES):
                    crates_by_text.setdefault(file.read_text().strip(), []).append(crate["name"])
    for text, crates in crates_by_text.items():
        print(f"\n==== {', '.join(crates)}\n\n{text}")


if __name__ == "__main__":
    main(sys.argv[1])
