#!/usr/bin/env python3
"""Has rotedit sort and reverse whole bodies of real files, and has each format's own tool judge.

    benches/corpus/bodies.py FOLDER...

Data must load as what it was, with lists in any order but under --deep. Code must still pass its syntax check, and a
diff must change the same files. The status is 1 if any result is wrong.
"""

import argparse
import ast
import json
import random
import subprocess
import sys
import tempfile
import tomllib
import warnings
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import yaml

# Stops after the parser, as a file by itself names much that is not there.
JAVAC = ["javac", "-proc:none", "-XDshould-stop.ifError=PARSE", "-XDshould-stop.ifNoError=PARSE"]


def unordered(data: object) -> str:
    if isinstance(data, dict):
        return "{" + ",".join(sorted(f"{key!r}:{unordered(value)}" for key, value in data.items())) + "}"
    if isinstance(data, list):
        return "[" + ",".join(sorted(map(unordered, data))) + "]"
    return repr(data)


def output_of(tool: list[str], path: Path) -> list[bytes]:
    run = subprocess.run([*tool, path], capture_output=True, check=True, cwd=path.parent)
    return sorted(run.stdout.splitlines())


def statements(path: Path) -> Counter[str]:
    warnings.simplefilter("ignore")
    return Counter(
        type(node).__name__ for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.stmt)
    )


def documents(text: bytes) -> object:
    return list(yaml.load_all(text, yaml.CSafeLoader))


LOADERS: dict[str, Callable[[bytes], object]] = {
    ".json": json.loads,
    ".toml": lambda text: tomllib.loads(text.decode()),
    ".yaml": documents,
    ".yml": documents,
}
# Each gives what no new order may change, or raises an error.
READERS: dict[str, Callable[[Path], object]] = {
    **dict.fromkeys(LOADERS, lambda path: unordered(LOADERS[path.suffix](path.read_bytes()))),
    ".py": statements,
    ".sh": partial(output_of, ["bash", "-n"]),
    ".js": partial(output_of, ["node", "--check"]),
    ".java": partial(output_of, JAVAC),
    ".diff": partial(output_of, ["git", "apply", "--numstat"]),
    ".patch": partial(output_of, ["git", "apply", "--numstat"]),
}


def reading(name: str, text: bytes) -> object | None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(text)
        try:
            return READERS[path.suffix](path)
        except (ValueError, SyntaxError, RecursionError, yaml.YAMLError, subprocess.CalledProcessError):
            return None


def judge(rotedit: str, path: Path) -> Counter[tuple[str, str]]:
    """Sorts and reverses the file, and the children of one of its records."""
    text = path.read_bytes()
    verdicts: Counter[tuple[str, str]] = Counter()
    before = reading(path.name, text)
    filled = [number for number, line in enumerate(text.split(b"\n"), 1) if line.strip()]
    if before is None or not filled:
        return verdicts
    line = random.Random(text).choice(filled)
    for command in ["sort", "sort --deep", "reverse", f"{line},{line}+1reverse", f"{line}sort"]:
        run = subprocess.run([rotedit, "-a", "-e", command, path], capture_output=True, check=False)
        if run.returncode == 1:
            verdicts[path.suffix, "refused"] += 1
        elif run.stdout != text:
            is_right = run.returncode == 0 and reading(path.name, run.stdout) == before
            if is_right and command == "sort --deep" and path.suffix in LOADERS:
                is_right = LOADERS[path.suffix](run.stdout) == LOADERS[path.suffix](text)
            verdicts[path.suffix, "right" if is_right else "wrong"] += 1
            if not is_right:
                print(f"wrong: {path} {command}", flush=True)
    return verdicts


def main() -> int:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("--rotedit", default="rotedit", metavar="PATH")
    cli.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    options = cli.parse_args()
    paths = [
        path
        for folder in options.folders
        for path in folder.rglob("*")
        if path.suffix in READERS and path.is_file()
    ]
    with ProcessPoolExecutor() as pool:
        counts = sum(pool.map(partial(judge, options.rotedit), paths, chunksize=8), Counter())
    for suffix in sorted({suffix for suffix, _ in counts}):
        print(
            suffix,
            *(f"{verdict} {counts[suffix, verdict]}" for verdict in ("right", "refused", "wrong")),
            sep="\t",
        )
    return int(any(verdict == "wrong" for _, verdict in counts))


if __name__ == "__main__":
    sys.exit(main())
