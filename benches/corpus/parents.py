#!/usr/bin/env python3
"""Has rotedit move records `into` other parents, and has each format's own parser judge.

    benches/corpus/parents.py [FOLDER...]

Keys move between the maps of random JSON, YAML and TOML. In the folders, the functions and classes of
Python files move to other classes, and the sections of Markdown files under other headings. A move is
right if the parser finds just that. The status is 1 if any is wrong.
"""

import argparse
import ast
import json
import random
import subprocess
import sys
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from markdown_it import MarkdownIt

Map = dict[str, Any]


@dataclass
class Case:
    rule: str
    text: str
    command: str
    is_right: Callable[[str], bool]


def random_map(chance: random.Random, names: Iterator[str], depth: int) -> Map:
    def value() -> object:
        if depth and chance.random() < 0.5:
            return random_map(chance, names, depth - 1)
        return chance.choice([1, "a: b # c", "two\n  lines\n", [1, [2]], "é"])

    return {next(names): value() for _ in range(chance.randint(2, 4))}


def maps_in(data: Map, name: str = "") -> Iterator[tuple[str, Map]]:
    yield name, data
    for key, value in data.items():
        if isinstance(value, dict):
            yield from maps_in(value, key)


def as_toml(data: Map, path: str = "") -> str:
    keys = [f"{key} = {json.dumps(value)}\n" for key, value in data.items() if not isinstance(value, dict)]
    tables = [(path + key, value) for key, value in data.items() if isinstance(value, dict)]
    return "".join(keys + [f"\n[{name}]\n{as_toml(table, name + '.')}" for name, table in tables])


def key_case(rule: str, seed: int) -> Case | None:
    chance = random.Random(seed)
    data = random_map(chance, (f"k{number}x" for number in range(999)), 3)
    indent = chance.choice([2, 4])
    forms: dict[str, tuple[str, Callable[[str], object]]] = {
        "json": (json.dumps(data, indent=indent), json.loads),
        "yaml": (yaml.safe_dump(data, indent=indent, sort_keys=False), yaml.safe_load),
        "toml": (as_toml(data), tomllib.loads),
    }
    text, load = forms[rule]
    (_, source), (name, target) = (chance.choice(list(maps_in(data))) for _ in range(2))
    key = chance.choice(list(source))
    is_map = isinstance(source[key], dict)
    if is_map and (rule == "toml" or any(inner is target for _, inner in maps_in(source[key]))):
        return None
    target[key] = source.pop(key)
    parent = f'/{name}[]":]/' if name else "0"
    return Case(rule, text, f"/{key}/into {parent}", lambda output: bool(load(output) == data))


def python_case(text: str) -> Case | None:
    chance, module = random.Random(text), ast.parse(text)
    homes: list[ast.Module | ast.ClassDef] = [module]
    homes += [node for node in ast.walk(module) if isinstance(node, ast.ClassDef)]
    movable = [
        (home, node)
        for home in homes
        for node in home.body
        if isinstance(node, ast.FunctionDef | ast.ClassDef)
    ]
    if not movable:
        return None
    source, node = chance.choice(movable)
    targets = [home for home in homes if home is not source and home not in ast.walk(node)]
    if not targets or len(source.body) == 1:
        return None
    target = chance.choice(targets)
    source.body.remove(node)
    target.body.append(node)
    command = f"{node.lineno}into {getattr(target, 'lineno', 0)}"
    return Case("python", text, command, lambda output: ast.dump(ast.parse(output)) == ast.dump(module))


def sections(text: str) -> list[tuple[int, int, list[str]]]:
    """The line and level of each heading, and the content of the blocks from it to the next."""
    found: list[tuple[int, int, list[str]]] = []
    for token in MarkdownIt().parse(text):
        if token.type == "heading_open" and token.level == 0 and token.map:
            found.append((token.map[0] + 1, int(token.tag[1]), []))
        elif found and token.content:
            found[-1][2].append(token.content.strip())
    return found


def markdown_case(text: str) -> Case | None:
    old = sections(text)
    if len(old) < 2 or text.startswith("---"):
        return None
    moved, parent = random.Random(text).sample(range(len(old)), 2)

    def end_of(first: int) -> int:
        return next((at for at in range(first + 1, len(old)) if old[at][1] <= old[first][1]), len(old))

    span = range(moved, end_of(moved))
    if parent in span:
        return None
    others = [at for at in range(len(old)) if at not in span]
    order = (
        [at for at in others if at < end_of(parent)]
        + list(span)
        + [at for at in others if at >= end_of(parent)]
    )

    def is_right(output: str) -> bool:
        new = sections(output)
        if [content for _, _, content in new] != [old[at][2] for at in order]:
            return False
        levels = {at: level for at, (_, level, _) in zip(order, new)}
        shift = levels[moved] - old[moved][1]
        above = [at for at in order[: order.index(moved)] if levels[at] < levels[moved]]
        return above[-1:] == [parent] and all(levels[at] == old[at][1] + shift * (at in span) for at in order)

    return Case("markdown", text, f"{old[moved][0]}into {old[parent][0]}", is_right)


def cases(folders: list[Path]) -> Iterator[tuple[object, Case | None]]:
    for rule in ["json", "yaml", "toml"]:
        yield from ((seed, key_case(rule, seed)) for seed in range(500))
    for pattern, make in [("*.py", python_case), ("*.md", markdown_case)]:
        for path in [path for folder in folders for path in sorted(folder.rglob(pattern))]:
            try:
                yield path, make(path.read_text())
            except (SyntaxError, ValueError):
                continue


def main() -> int:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("--rotedit", default="rotedit", metavar="PATH")
    cli.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    options = cli.parse_args()
    counts: Counter[tuple[str, str]] = Counter()
    for origin, case in cases(options.folders):
        if not case:
            continue
        arguments = [options.rotedit, "--records", case.rule, "-e", case.command]
        run = subprocess.run(arguments, input=case.text, text=True, capture_output=True, check=False)
        try:
            is_right = run.returncode == 0 and case.is_right(run.stdout)
        except (SyntaxError, ValueError, yaml.YAMLError):
            is_right = False
        verdict = "right" if is_right else "refused" if run.returncode == 1 else "wrong"
        counts[case.rule, verdict] += 1
        if not is_right:
            print(verdict, case.rule, origin, case.command, run.stderr.strip())
    for (rule, verdict), count in sorted(counts.items()):
        print(rule, verdict, count)
    return int(any(verdict == "wrong" for _, verdict in counts))


if __name__ == "__main__":
    sys.exit(main())
