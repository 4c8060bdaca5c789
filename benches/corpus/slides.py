#!/usr/bin/env python3
"""Has rotedit slide arguments, parameters and elements of real files, and has tree-sitter judge each.

    benches/corpus/slides.py [--show LANGUAGE] FOLDER...

It samples two neighbours in a list, and slides one of them past the other. The result is right if their
bytes have changed places and no other byte differs. It leaves out a pair with a comment or an attribute
beside it, and one whose exchange the grammar, or the language's own parser, rejects.

The status is 1 if more than 0.1% are wrong or 2% refused.
"""

import argparse
import ast
import itertools
import random
import subprocess
import sys
import warnings
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from tree_sitter import Node

from compilers import PARSERS, parses
from judge import judge_all, parser_of, report, show
from languages import ATTRIBUTES, COMMENTS
from syntax import parser

BRACKETED = (
    "argument_list arguments value_arguments function_arguments parameter_list parameters formal_parameters"
    " method_parameters function_value_parameters class_parameters initializer_list initializer_expression"
    " array_initializer array array_expression array_creation_expression list tuple tuple_expression set"
    " dictionary hash object literal_value table_constructor field_initializer_list use_list named_imports"
    " flow_sequence flow_mapping inline_table"
)


def lists(root: Node) -> Iterator[Node]:
    waiting, kinds = [root], BRACKETED.split()
    while waiting:
        node = waiting.pop()
        waiting.extend(node.children)
        if node.type in kinds and node.children and node.children[-1].type in (")", "]", "}"):
            yield node


def pairs(root: Node) -> Iterator[tuple[Node, Node]]:
    """Neighbours that are each all that lies between two commas or brackets."""
    for node in lists(root):
        parts = node.children
        for index in range(1, len(parts) - 3):
            before, a, comma, b, after = parts[index - 1 : index + 4]
            is_whole = before.type in ("(", "[", "{", ",") and after.type in (")", "]", "}", ",")
            # A comment after the comma goes along with the item, which a plain exchange would leave behind.
            beside = {part.type for part in parts[index : index + 5]}
            if is_whole and comma.type == "," and not beside & (COMMENTS | ATTRIBUTES):
                yield a, b


def is_valid(language: str, text: bytes) -> bool:
    if language == "python":
        try:
            with warnings.catch_warnings(action="ignore"):
                ast.parse(text)
        except (SyntaxError, ValueError):
            return False
    return not parser(language).parse(text).root_node.has_error


def is_rejected(path: Path, text: bytes, ideal: bytes) -> bool:
    """Whether the language's own parser takes `text` but not `ideal`, as with Rust's `self` in second place."""
    return path.suffix in PARSERS and not parses(path, ideal, True) and parses(path, text, False)


def judge(options: argparse.Namespace, language: str, path: Path) -> Counter[str]:
    """The verdicts on the sampled slides in one file."""
    text = path.read_bytes()
    verdicts: Counter[str] = Counter()
    if language == "ini" or b"\0" in text or not is_valid(language, text):
        return verdicts
    sample, chance = list(pairs(parser(language).parse(text).root_node)), random.Random(zlib.crc32(text))
    for a, b in chance.sample(sample, min(len(sample), options.per_file)):
        cuts = [0, a.start_byte, a.end_byte, b.start_byte, b.end_byte, len(text)]
        head, x, between, y, tail = (text[start:end] for start, end in itertools.pairwise(cuts))
        ideal = head + y + between + x + tail
        if ideal == text or not is_valid(language, ideal):
            continue
        item, distance = chance.choice([(a, 1), (b, -1)])
        above = text[: item.start_byte].decode("utf-8-sig", errors="replace").split("\n")
        if len(above[-1]) > 2000:  # the regex below would be too large
            continue
        command = f"{len(above)}slide /^.{{{len(above[-1])}}}(.)/ {distance}"
        arguments = [options.rotedit, "-a", "-e", command, path.absolute()]
        run = subprocess.run(
            arguments, stdin=subprocess.DEVNULL, capture_output=True, timeout=60, check=False
        )
        is_refused = run.returncode in (1, 2) and run.stderr.strip()
        if is_refused and is_rejected(path, text, ideal):
            continue
        verdict = "refused" if is_refused else "right" if run.stdout == ideal else "wrong"
        verdicts[verdict] += 1
        if options.show and verdict != "right":
            show(f"{path} {command} {run.stderr.decode().strip()}", ideal, run.stdout or text)
    return verdicts


def main() -> int:
    counts = judge_all(parser_of(__doc__, "slides").parse_args(), judge)
    return 0 if report(counts, most_wrong=0.001, most_refused=0.02) else 1


if __name__ == "__main__":
    sys.exit(main())
