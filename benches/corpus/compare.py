#!/usr/bin/env python3
"""Runs every verb at random lines of real files with two builds of rotedit, and sorts their differences.

    benches/corpus/compare.py OLD NEW FOLDER... [--files 3000] [--per-file 12] [--show 3]

Output and exit status are compared. Messages are not, but they tell the kinds of refusal apart.
"""

import argparse
import difflib
import random
import re
import subprocess
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# `a` to `c` are lines near each other.
COMMANDS = [
    "{a}m{b}",
    "{a}m0",
    "{a}m$",
    "{a},{b}m{c}",
    "{a}t{b}",
    "{a}t$",
    "{a}d",
    "{a},{b}d",
    "{a}swap {b}",
    "{a}into {b}",
    "{b}into {a}",
    "{a}into 0",
    "{a}sort",
    "{a},{c}sort",
    "{a}sort -u",
    "{a}sort --groups",
    "{a}sort --deep",
    "sort",
    "sort --deep",
    "{a}reverse",
    "reverse",
    "{a}rotate 1",
    "rotate 1",
    "{a}unique",
    "unique",
    "{a}gather /e/ 0",
    "gather /s/ $",
    "{a},{c}g/e/d",
    "{a},{c}g/e/m0",
    "{a},{c}g/e/m$",
    "{a},{c}g/e/t$",
    "{a},{c}g/e/sort",
    "{a}g/^/reverse",
    "{a}slide /\\((.)/ 1",
    "{a},{c}slide /, (.)/ -1",
    "{a}slide /\\w/ 1",
    "{a},{c}sort --inline",
    "sort --inline",
    "{a}sort --inline -u",
    "{a}columns 2",
]
LARGEST = 60_000


def run(program: str, command: str, path: Path) -> tuple[int, str, str]:
    done = subprocess.run([program, "-a", "-e", command, path], capture_output=True, check=False)
    return done.returncode, done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")


def differences(old: str, new: str, path: Path, count: int) -> list[tuple[str, str]]:
    """The kind and the details of each difference in one file."""
    chance, lines, found = random.Random(str(path)), max(path.read_bytes().count(b"\n"), 1), []
    for template in chance.choices(COMMANDS, k=count):
        a = chance.randint(1, lines)
        b, c = sorted(min(lines, a + chance.randint(1, 12)) for _ in range(2))
        command = template.format(a=a, b=b, c=c)
        before, after = run(old, command, path), run(new, command, path)
        if before[:2] == after[:2]:
            continue
        verb = re.sub(r"[{][abc][}],?", "", template)
        if before[0] == after[0]:
            diff = difflib.unified_diff(before[1].splitlines(), after[1].splitlines(), n=1, lineterm="")
            kind, details = f"other bytes: {verb}", "\n".join(list(diff)[2:16])
        else:
            details = (after[2] if after[0] else before[2]).strip()
            cause = re.sub(r"\d+", "N", details.split("'", 2)[-1])[:110]
            kind = f"{'now refused' if after[0] else 'now accepted'}: {verb}{cause}"
        found.append((kind, f"-e '{command}' {path}\n{details}"))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old")
    parser.add_argument("new")
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--files", type=int, default=3000)
    parser.add_argument("--per-file", type=int, default=12)
    parser.add_argument("--show", type=int, default=3, help="examples of each kind")
    options = parser.parse_args()
    paths = sorted(path for folder in options.folders for path in folder.rglob("*") if path.is_file())
    paths = [path for path in paths if path.stat().st_size < LARGEST and b"\0" not in path.read_bytes()]
    paths = random.Random(1).sample(paths, min(options.files, len(paths)))
    kinds: defaultdict[str, list[str]] = defaultdict(list)
    with ThreadPoolExecutor() as pool:
        for found in pool.map(lambda it: differences(options.old, options.new, it, options.per_file), paths):
            for kind, details in found:
                kinds[kind].append(details)
    for kind, examples in sorted(kinds.items()):
        print(f"== {len(examples)} {kind}", *examples[: options.show], sep="\n")
    total = sum(map(len, kinds.values()))
    print(f"{total} of {len(paths) * options.per_file} commands differ, in {len(paths)} files")


if __name__ == "__main__":
    main()
