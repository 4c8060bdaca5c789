#!/usr/bin/env python3
"""Runs commands with no flags on real files, and asks each format's own parser whether it takes the result.

    benches/corpus/defaults.py [--show] FOLDER...

JSON, YAML, TOML and XML get `sort`, `%sort` and `reverse`, and `sort`, `reverse`, `m`, `t` and `d` on a few sampled
lines. Code gets only the first three. Files that do not parse are left out, as is a language whose tool is missing.

The status is 1 if any data breaks, or 1% of the code that was accepted and changed.
"""

import argparse
import json
import random
import shutil
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import compilers
import values

WHOLE = ["sort", "%sort", "reverse"]
FEW_LINES = ["{a},{b}sort", "{a},{b}reverse", "{a},{b}m{c}", "{a},{b}t{c}", "{a},{b}d"]
DATA = [*values.PARSERS, ".yml"]
VERDICTS = ["parses", "broken", "unchanged", "refused"]

Counts = Counter[tuple[str, str]]


def parses(path: Path, text: bytes, is_edited: bool) -> bool:
    if path.suffix not in DATA:
        return compilers.parses(path, text, is_edited)
    if path.suffix != ".json":
        return not isinstance(values.parse(path, text), Exception)
    # `values` would also take JSON5.
    try:
        json.loads(text)
    except ValueError:
        return False
    return True


def judge(options: argparse.Namespace, path: Path) -> Counts:
    text, chance, counts = path.read_bytes(), random.Random(path.name), Counts()
    lines, is_data = text.count(b"\n"), path.suffix in DATA
    if lines < 2 or not parses(path, text, False):
        return counts
    for template in WHOLE + FEW_LINES * 2 * is_data:
        a = chance.randint(1, lines)
        command = template.format(a=a, b=min(lines, a + chance.randint(0, 5)), c=chance.randint(0, lines))
        done = subprocess.run([options.rotedit, "-e", command, path], capture_output=True, check=False)
        if done.returncode != 0 or done.stdout == text:
            verdict = {0: "unchanged", 1: "refused"}.get(done.returncode, "broken")
        else:
            verdict = "parses" if parses(path, done.stdout, True) else "broken"
        kind = "code, whole" if not is_data else "data, whole" if template in WHOLE else "data, lines"
        counts[kind, verdict] += 1
        if verdict == "broken" and options.show:
            print(f"{path} -e '{command}'", flush=True)
    return counts


def main() -> int:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("--rotedit", default="rotedit", metavar="PATH")
    cli.add_argument("--files", default=100, type=int, metavar="N", help="files to sample of each format")
    cli.add_argument("--show", action="store_true", help="print the commands that broke a file")
    cli.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    options = cli.parse_args()
    code = [suffix for suffix, command in compilers.PARSERS.items() if shutil.which(command.split()[0])]
    paths: list[Path] = []
    for suffix in DATA + code:
        found = sorted(it for folder in options.folders for it in folder.resolve().rglob(f"*{suffix}"))
        found = [it for it in found if it.is_file() and it.stat().st_size < values.LARGEST]
        paths += random.Random(1).sample(found, min(options.files, len(found)))
    with ProcessPoolExecutor() as pool:
        counts = sum(pool.map(partial(judge, options), paths), Counts())
    for kind in ["data, whole", "data, lines", "code, whole"]:
        print(f"{kind}:", ", ".join(f"{counts[kind, it]} {it}" for it in VERDICTS))
    has_broken_data = counts["data, whole", "broken"] + counts["data, lines", "broken"] > 0
    broken, right = counts["code, whole", "broken"], counts["code, whole", "parses"]
    return int(has_broken_data or 100 * broken >= broken + right)


if __name__ == "__main__":
    sys.exit(main())
