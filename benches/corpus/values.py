#!/usr/bin/env python3
"""Edits real JSON, YAML, TOML and XML, and has parsers that rotedit does not link judge the data.

    benches/corpus/values.py deep|verbs|keys FOLDER... [--rotedit PATH] [--per-file 6]

`deep` runs `sort --deep` twice: the data and the comments must stay, and the second run must change nothing.
`verbs` runs random commands that reorder or move, and `keys` presses random keys in the outline: the result
must parse, and have the same values. Files that do not parse are left out. The status is 1 if any is wrong.
"""

import argparse
import json
import os
import pty
import random
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import json5
import yaml

VERBS = [
    "{a}m{b}",
    "{a}m0",
    "{a}m$",
    "{a}swap {b}",
    "{a}into {b}",
    "{b}into {a}",
    "{a}into {c}",
    "{a}into 0",
    "{a}sort",
    "{a}reverse",
    "{a}rotate 1",
    "{a}gather /e/ 0",
    "{a},{b}g/e/m0",
    "{a},{b}g/e/m$",
]
# Up, Down, Right and Left, alone and with Alt.
KEYS = [f"\x1b[{held}{key}" for held in ("", "", "1;3") for key in "ABCD"]
# A carry. Esc ends it if the drop was refused, and else ends a second one.
KEYS += [f"\x14\x1b[B\x1b[{side}\x14\x14\x1b[27u" for side in "CD"]
LARGEST = 200_000


class Repeats(list[object]):
    """All the values of one key of a map."""


def yaml_data(node: yaml.Node) -> object:
    if isinstance(node, yaml.MappingNode):
        entries: dict[str, Repeats] = {}
        for key, value in node.value:
            entries.setdefault(repr(yaml_data(key)), Repeats()).append(yaml_data(value))
        return entries
    if isinstance(node, yaml.SequenceNode):
        return [yaml_data(item) for item in node.value]
    return None if node.tag.endswith(":null") else (node.tag, node.value)


def xml_data(element: ElementTree.Element) -> object:
    texts = [element.text or ""] + [child.tail or "" for child in element]
    words = "\n".join(texts).split() if len(element) or not texts[0].strip() else texts
    return [element.tag, element.attrib, words, [xml_data(child) for child in element]]


def json_data(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return json5.loads(text)


PARSERS: dict[str, Callable[[str], object]] = {
    ".json": json_data,
    ".toml": tomllib.loads,
    ".xml": lambda text: xml_data(ElementTree.fromstring(text)),
    ".yaml": lambda text: [yaml_data(node) for node in yaml.compose_all(text, yaml.CSafeLoader)],
}


def parse(path: Path, text: bytes) -> object:
    """The data, or an exception."""
    try:
        return PARSERS[path.suffix.replace(".yml", ".yaml")](text.decode("utf-8-sig"))
    except (ValueError, yaml.YAMLError, ElementTree.ParseError, RecursionError) as error:
        return error


def values(data: object, key: str = "") -> Iterator[str]:
    """Each scalar, with its key."""
    if isinstance(data, dict):
        for name, value in data.items():
            yield from values(value, name)
    elif isinstance(data, list):
        for item in data:
            yield from values(item, key if isinstance(data, Repeats) else "")
    elif data is not None:
        yield f"{key}={data!r}"


def same_values(before: object, after: object, text: bytes) -> bool:
    # An alias repeats whatever is moved into its anchor.
    count = set if re.search(rb"[ \[]\*\w", text) else Counter
    return not isinstance(after, Exception) and count(values(before)) == count(values(after))


def canonical(data: object) -> object:
    if isinstance(data, dict):
        return sorted((key, canonical(value)) for key, value in data.items())
    return [canonical(item) for item in data] if isinstance(data, list) else repr(data)


def comments(text: bytes) -> Counter[bytes]:
    return Counter(line.strip().rstrip(b",") for line in re.findall(rb"(?m)(?:^|\s)(?:#|//).*", text))


def press(rotedit: str, path: Path, line: int, keys: str) -> None:
    """Opens the outline at `line`, presses `keys`, saves and quits."""
    child, terminal = pty.fork()
    if child == 0:
        os.execv(rotedit, [rotedit, "-a", "--no-recovery", f"+{line}", str(path)])
    os.read(terminal, 1 << 16)
    os.write(terminal, f"{keys}\x13\x11".encode())
    try:
        while os.read(terminal, 1 << 16):
            pass
    except OSError:
        pass
    os.close(terminal)
    assert os.waitpid(child, 0)[1] == 0, (path, line, keys)


def judge(mode: str, rotedit: str, count: int, path: Path) -> list[tuple[str, str]]:
    """The verdict on each edit of one file, with what to show."""
    text, chance = path.read_bytes(), random.Random(path.name)
    data, lines, verdicts = parse(path, text), text.count(b"\n") + 1, []
    if isinstance(data, Exception) or mode == "deep" and path.suffix == ".xml":
        return []
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, path.name)
        for _ in range(1 if mode == "deep" else count):
            shutil.copyfile(path, copy)
            a, c = chance.randint(1, lines), chance.randint(1, lines)
            command = chance.choice(VERBS).format(a=a, b=min(lines, a + chance.randint(1, 9)), c=c)
            command = "sort --deep" if mode == "deep" else command
            arguments = [rotedit, "-ai", "-e", command, str(copy)]
            if mode == "keys":
                keys = "".join(chance.choices(KEYS, k=25))
                command = f"+{a} {keys!r}"
                press(rotedit, copy, a, keys)
            elif (done := subprocess.run(arguments, capture_output=True, check=False)).returncode:
                verdict = "refused" if done.returncode == 1 else "wrong"
                verdicts.append((verdict, f"{path}: {done.stderr.decode().strip()}"))
                continue
            result = copy.read_bytes()
            if mode == "deep":
                is_settled = not subprocess.run(
                    [*arguments, "--check"], capture_output=True, check=False
                ).returncode
                is_equal = canonical(parse(path, result)) == canonical(data)
                is_right = is_settled and is_equal and comments(result) == comments(text)
            else:
                is_right = same_values(data, parse(path, result), text)
            verdict = "wrong" if not is_right else "unchanged" if result == text else "right"
            verdicts.append((verdict, f"{path}: {command}"))
    return verdicts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mode", choices=["deep", "verbs", "keys"])
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--rotedit", default="rotedit")
    parser.add_argument("--per-file", type=int, default=6)
    parser.add_argument("--show", choices=["wrong", "refused"], default="wrong")
    options = parser.parse_args()
    paths = sorted(path for folder in options.folders for path in folder.rglob("*") if path.is_file())
    paths = [it for it in paths if it.suffix in {*PARSERS, ".yml"} and it.stat().st_size < LARGEST]
    counts: Counter[str] = Counter()
    with ProcessPoolExecutor() as pool:
        for verdicts in pool.map(partial(judge, options.mode, options.rotedit, options.per_file), paths):
            for verdict, details in verdicts:
                counts[verdict] += 1
                if verdict in {"wrong", options.show}:
                    print(verdict, details)
    print(", ".join(f"{counts[it]} {it}" for it in ["right", "unchanged", "refused", "wrong"]))
    sys.exit(counts["wrong"] > 0 or counts["right"] == 0)


if __name__ == "__main__":
    main()
