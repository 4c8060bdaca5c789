#!/usr/bin/env python3
"""Reverses the records of real files, and asks each format's own parser whether the same items
then stand in the opposite order.

    cargo build --release --bin rotedit --example rust_items
    pip install markdown-it-py mdit-py-plugins pyyaml
    benches/corpus/judge.py py|rs|json|md|yaml FOLDER...

It passes over repeated files, those that the parser rejects, and those with fewer than two items or
with all on one line. A refusal counts as wrong.
"""

import ast
import json
import subprocess
import sys
import warnings
from pathlib import Path

BUILT = Path(__file__).resolve().parents[2] / "target/release"

# Each reader returns what must stay as it is, and the items.


def python(data):
    return None, [ast.dump(statement) for statement in ast.parse(data).body]


def rust(data):
    helper = [BUILT / "examples/rust_items"]
    return json.loads(subprocess.run(helper, input=data, capture_output=True, check=True).stdout)


def json_members(data):
    value = json.loads(data, object_pairs_hook=list)
    return None, value if isinstance(value, list) else []


def markdown(data):
    from markdown_it import MarkdownIt
    from mdit_py_plugins.front_matter import front_matter_plugin

    parser = MarkdownIt("commonmark").enable("table").use(front_matter_plugin)
    tokens = [
        (token.type, token.tag, token.level, token.content.rstrip("\n"))
        for token in parser.parse(data.decode("utf-8-sig"))
    ]
    headings = [at for at, token in enumerate(tokens) if (token[0], token[2]) == ("heading_open", 0)]

    def highest(among):
        level = min((tokens[at][1] for at in among), default=None)
        return [at for at in among if tokens[at][1] == level]

    starts = highest(headings)
    if len(starts) == 1:
        starts = highest([at for at in headings if at > starts[0]])
    sections = [tokens[start:end] for start, end in zip(starts, starts[1:] + [None])]
    return tokens[: starts[0]] if starts else [], sections


def yaml_members(data):
    import yaml

    # Events, because an alias that comes before its anchor is no fault of the layout.
    events = list(yaml.parse(data))[2:-2]
    nodes, depth = [], 0
    for event in events[1:-1]:
        if isinstance(event, yaml.DocumentStartEvent):
            return None, []
        if depth == 0:
            nodes.append([])
        value = getattr(event, "value", "").rstrip("\n")
        nodes[-1].append((type(event).__name__, getattr(event, "anchor", None), value))
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
    is_mapping = events and isinstance(events[0], yaml.MappingStartEvent)
    return None, list(zip(nodes[::2], nodes[1::2])) if is_mapping else nodes


FORMATS = {
    "py": (python, "indent", ["*.py"]),
    "rs": (rust, "indent", ["*.rs"]),
    "json": (json_members, "indent", ["*.json"]),
    "md": (markdown, "heading", ["*.md"]),
    "yaml": (yaml_members, "indent", ["*.yml", "*.yaml"]),
}


def main(name, *folders):
    read, rule, globs = FORMATS[name]

    def parsed(data):
        try:
            return tuple(read(data))
        except ImportError:
            raise
        except Exception:
            return None

    seen, right, wrong, refused = set(), 0, 0, 0
    paths = (path for folder in folders for glob in globs for path in Path(folder).rglob(glob))
    for path in sorted(filter(Path.is_file, paths)):
        data = path.read_bytes()
        before = data not in seen and b"\n" in data.strip() and parsed(data)
        seen.add(data)
        if not before or len(before[1]) < 2:
            continue
        command = [BUILT / "rotedit", "--records", rule, "-e", "reverse", path]
        run = subprocess.run(command, capture_output=True)
        if run.returncode != 0:
            refused += 1
            print("refused", path, run.stderr.decode().strip())
        elif parsed(run.stdout) == (before[0], before[1][::-1]):
            right += 1
        else:
            wrong += 1
            print("wrong", path)
    total = right + wrong + refused
    print(f"{name}: {right} of {total} right ({right / total:.2%}), {wrong} wrong, {refused} refused")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(*sys.argv[1:])
