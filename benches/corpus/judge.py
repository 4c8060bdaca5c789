#!/usr/bin/env python3
"""Has rotedit move items of real files past their neighbours, and has tree-sitter judge each move.

    pip install -r benches/corpus/requirements.txt
    benches/corpus/judge.py [--show LANGUAGE] FOLDER...

In each file that its grammar parses cleanly, it samples neighbours that have their lines to
themselves, at any depth. It leaves out those on which people could disagree, as when a loose comment
lies between them. A move is

- right if the syntax tree is the same but for that exchange, and comments went with their items;
- refused if rotedit says why, with status 1 or 2;
- else wrong, as are no change and a crash.

The status is 1 if the rates miss their targets.
"""

import argparse
import difflib
import functools
import random
import subprocess
import sys
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatchcase
from pathlib import Path

from languages import LANGUAGES
from moves import exchange, is_right, pairs
from syntax import Tree

MOST_WRONG = 0.002
MOST_WRONG_IN_A_LANGUAGE = 0.015
MOST_REFUSED = 0.01
VERDICTS = ["right", "refused", "wrong"]


def judge(options: argparse.Namespace, language: str, path: Path) -> Counter[str]:
    """The verdicts on the sampled moves in one file."""
    text = path.read_bytes()
    tree = Tree(language, text)
    sample = list(pairs(tree)) if tree.valid and b"\0" not in text else []
    random.Random(zlib.crc32(text)).shuffle(sample)
    verdicts: Counter[str] = Counter()
    for a, b in sample[: options.per_file]:
        ideal = exchange(tree, a, b)
        is_good = functools.partial(is_right, tree, a.node, b.node, Tree(language, ideal))
        if not is_good(ideal):  # the language has no such order
            continue
        command = "m".join(str(text.count(b"\n", 0, item.node.start) + 1) for item in (a, b))
        arguments = [options.rotedit, "--records", options.records, "-e", command, path.absolute()]
        run = subprocess.run(
            arguments, stdin=subprocess.DEVNULL, capture_output=True, timeout=60, check=False
        )
        if run.returncode in (1, 2) and run.stderr.strip():
            verdicts["refused"] += 1
            if options.show:
                print(f"=== {path} {command}: {run.stderr.decode(errors='replace').strip()}", flush=True)
        elif run.returncode == 0 and is_good(run.stdout):
            verdicts["right"] += 1
        else:
            verdicts["wrong"] += 1
            if options.show:
                show(f"{path} {command}", ideal, run.stdout)
    return verdicts


def show(title: str, ideal: bytes, output: bytes) -> None:
    wanted, got = (text.decode(errors="replace").splitlines() for text in (ideal, output))
    difference = list(difflib.unified_diff(wanted, got, lineterm="", n=2))[2:26]
    print("\n".join([f"=== {title}: - ideal, + output", *difference]), flush=True)


def files_of(options: argparse.Namespace) -> list[tuple[str, Path]]:
    paths = [path for folder in options.folders for path in sorted(folder.rglob("*")) if path.is_file()]
    return [
        (name, path)
        for path in paths
        for name, language in LANGUAGES.items()
        if options.show in (None, name)
        and any(fnmatchcase(path.name, pattern) for pattern in language.files.split())
        and path.stat().st_size <= options.largest
    ]


def report(counts: dict[str, Counter[str]], most_wrong: float, most_refused: float) -> bool:
    """Prints a row for each language, and says whether the targets are met."""
    total = sum(counts.values(), Counter())
    print(f"{'language':12}{'moves':>9}" + "".join(f"{verdict:>9}" for verdict in VERDICTS))
    for name, count in [*sorted(counts.items()), ("all", total)]:
        cells = "".join(f"{count[verdict]:9}" for verdict in VERDICTS)
        print(f"{name:12}{count.total():9}{cells}{count['wrong'] / count.total():9.2%}")
    return (
        total["wrong"] <= most_wrong * total.total()
        and total["refused"] <= most_refused * total.total()
        and all(count["wrong"] <= MOST_WRONG_IN_A_LANGUAGE * count.total() for count in counts.values())
    )


def parser_of(description: str | None, edits: str) -> argparse.ArgumentParser:
    """The options that all samplers of `edits` share."""
    cli = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    cli.add_argument("--rotedit", default="rotedit", metavar="PATH")
    cli.add_argument("--per-file", default=6, type=int, metavar="N", help=f"{edits} to sample in each file")
    cli.add_argument("--largest", default=60_000, type=int, metavar="BYTES", help="pass over larger files")
    cli.add_argument(
        "--show", choices=LANGUAGES, metavar="LANGUAGE", help="judge it alone, with its failures"
    )
    cli.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    return cli


def judge_all(options: argparse.Namespace, judge_one: Callable[..., Counter[str]]) -> dict[str, Counter[str]]:
    """The verdicts on the files, by language."""
    files = files_of(options)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    with ProcessPoolExecutor(initializer=functools.partial(sys.setrecursionlimit, 20_000)) as pool:
        results = pool.map(functools.partial(judge_one, options), *zip(*files), chunksize=8)
        for (language, _), verdicts in zip(files, results):
            if verdicts:
                counts[language] += verdicts
    return counts or sys.exit("nothing to judge in these folders")


def main() -> int:
    cli = parser_of(__doc__, "moves")
    cli.add_argument("--records", default="auto", metavar="RULE")
    return 0 if report(judge_all(cli.parse_args(), judge), MOST_WRONG, MOST_REFUSED) else 1


if __name__ == "__main__":
    sys.exit(main())
