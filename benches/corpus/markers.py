#!/usr/bin/env python3
"""Holds `sort --marked` to Google's keep-sorted: to the files that it keeps in order, and to its golden files.

    benches/corpus/markers.py [--show] [--keep-sorted PROGRAM] [--goldens KEEP_SORTED/goldens] FOLDER...

A real file must be left alone in silence, and must come back after `sort --marked -r` and `sort --marked`.
With --keep-sorted, a file counts only if that program leaves it alone.
The status is 1 if one is changed, or if under 97% pass.
"""

import argparse
import difflib
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

START, END = "keep-sorted start", "keep-sorted end"


def run(rotedit: str, name: str, text: bytes, *commands: str) -> subprocess.CompletedProcess[bytes]:
    flags = [word for command in commands for word in ("-e", command)]
    return subprocess.run(
        [rotedit, "--stdin-filename", name, *flags], input=text, capture_output=True, check=False
    )


def is_in_order(keep_sorted: str | None, text: bytes) -> bool:
    if keep_sorted is None:
        return True
    return subprocess.run([keep_sorted, "-"], input=text, capture_output=True, check=False).stdout == text


def difference(expected: bytes, found: bytes) -> str:
    old, new = [side.decode(errors="replace").splitlines(keepends=True) for side in (expected, found)]
    return "".join(difflib.unified_diff(old, new, n=1))


def judge_file(rotedit: str, path: Path, text: bytes) -> tuple[str, str]:
    """The verdict on a file that keep-sorted keeps in order, and what shows it."""
    for commands, verdict in [
        (["sort --marked"], "changed"),
        (["sort --marked -r", "sort --marked"], "did not come back"),
    ]:
        result = run(rotedit, path.name, text, *commands)
        if result.returncode or result.stderr:
            return "refused", result.stderr.decode()
        if result.stdout != text:
            return verdict, difference(text, result.stdout)
    return (
        "passed"
        if run(rotedit, path.name, text, "sort --marked -r").stdout != text
        else "passed, and -r moves nothing"
    ), ""


def outermost_blocks(path: Path) -> Iterator[str]:
    depth, block = 0, ""
    for line in path.read_text().replace("keep-sorted-test ", "keep-sorted ").splitlines(keepends=True):
        depth += START in line
        block += line if depth else ""
        depth -= END in line and depth > 0
        if block and not depth:
            yield block
            block = ""


def judge_block(rotedit: str, block: str, golden: str) -> tuple[str, str]:
    result = run(rotedit, "block", block.encode(), "sort --marked")
    if result.returncode:
        return "refused", result.stderr.decode()
    if result.stdout == golden.encode():
        return "right", ""
    # keep-sorted moves and adds blank lines, and by default deletes repeats.
    unique = run(rotedit, "block", block.encode(), "sort --marked -u").stdout
    is_by_design = any(ours.split() == golden.encode().split() for ours in (result.stdout, unique))
    return ("differs in blank lines or repeats" if is_by_design else "differs"), difference(
        golden.encode(), result.stdout
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rotedit", default="target/release/rotedit")
    parser.add_argument("--show", action="store_true", help="print each case that does not pass")
    parser.add_argument("--keep-sorted")
    parser.add_argument("--goldens", type=Path)
    parser.add_argument("folders", nargs="*", type=Path)
    arguments = parser.parse_args()
    paths = [path for folder in arguments.folders for path in sorted(folder.rglob("*")) if path.is_file()]
    files = [
        (path, judge_file(arguments.rotedit, path, text))
        for path in paths
        if START.encode() in (text := path.read_bytes()) and is_in_order(arguments.keep_sorted, text)
    ]
    blocks = [
        (path, judge_block(arguments.rotedit, *pair))
        for path in sorted(arguments.goldens.glob("*.in") if arguments.goldens else [])
        for pair in zip(outermost_blocks(path), outermost_blocks(path.with_suffix(".out")), strict=True)
    ]
    for title, cases in [("files", files), ("golden blocks", blocks)]:
        for path, (verdict, evidence) in cases:
            if arguments.show and evidence:
                print(f"{path}: {verdict}\n{evidence}")
        print(len(cases), title, dict(Counter(verdict for _, (verdict, _) in cases)))
    verdicts = [verdict for _, (verdict, _) in files]
    return int(
        "changed" in verdicts or sum(it.startswith("passed") for it in verdicts) < 0.97 * len(verdicts)
    )


if __name__ == "__main__":
    sys.exit(main())
