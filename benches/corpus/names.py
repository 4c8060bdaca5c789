#!/usr/bin/env python3
"""Compares the names that `sort --by-name` finds in real files with tree-sitter's.

    benches/corpus/names.py FOLDER... [--rotedit PATH] [--per-language 1500] [--show LANG]

A declaration is put above a line whose name is known to be tree-sitter's. `sort --by-name -u` deletes that
line only if it finds just the same name in both.
"""

import argparse
import importlib
import random
import subprocess
import textwrap
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from tree_sitter import Language, Node, Parser

# For each extension: the rule, and the grammar with its function.
LANGUAGES = {
    ".c": ("c", "c.language"),
    ".cpp": ("c++", "cpp.language"),
    ".cs": ("c#", "c_sharp.language"),
    ".go": ("go", "go.language"),
    ".java": ("java", "java.language"),
    ".js": ("javascript", "javascript.language"),
    ".kt": ("kotlin", "kotlin.language"),
    ".lua": ("lua", "lua.language"),
    ".php": ("php", "php.language_php"),
    ".py": ("python", "python.language"),
    ".rb": ("ruby", "ruby.language"),
    ".rs": ("rust", "rust.language"),
    ".scala": ("indent", "scala.language"),
    ".sh": ("shell", "bash.language"),
    ".swift": ("indent", "swift.language"),
    ".ts": ("typescript", "typescript.language_typescript"),
}
DECLARATIONS = ("_declaration", "_definition", "_item", "_spec", "_signature", "method", "class", "module")
NOT_DECLARATIONS = (
    "parameter",
    "namespace",
    "package",
    "use_",
    "import_decl",
    "inner_",
    "variable_declaration",
)
WRAPPERS = {"variable_declaration", "variable_declarator", "property_element", "type_spec", "const_element"}
IMPORT_FIELDS = {
    "import_spec": "path",
    "import_statement": "source",
    "import_from_statement": "module_name",
    "preproc_include": "path",
}


def name_of(node: Node) -> bytes | None:
    if node.type in IMPORT_FIELDS:
        path = node.child_by_field_name(IMPORT_FIELDS[node.type])
        return path.text.strip(b"\"'<>") if path and path.text else None
    inner = next(filter(None, map(node.child_by_field_name, ["name", "declarator", "declaration"])), None)
    inner = inner or next((child for child in node.named_children if child.type in WRAPPERS), None)
    if inner is None and node.type in {
        "variable_declaration",
        "parenthesized_declarator",
        "reference_declarator",
    }:
        inner = node.named_children[0]
    if inner and inner.type == "pattern":
        inner = inner.child_by_field_name("bound_identifier")
    if inner is None or inner.type.endswith(("_pattern", "import_alias")):
        return None
    is_inside = inner.type in WRAPPERS or inner.type.endswith(("declarator", "_declaration", "_signature"))
    return name_of(inner) if is_inside else (inner.text or b"").lstrip(b"$").strip(b"\"'`")


def declarations(path: Path) -> Iterator[tuple[bytes, bytes]]:
    """Each declaration that has its lines to itself, with its name."""
    package, function = LANGUAGES[path.suffix][1].split(".")
    grammar = getattr(importlib.import_module(f"tree_sitter_{package}"), function)()
    text = path.read_bytes()
    root, lines = Parser(Language(grammar)).parse(text).root_node, text.split(b"\n")
    nodes = [] if root.has_error else [root]
    while nodes:
        nodes.extend((node := nodes.pop()).named_children)
        is_declaration = node.type.endswith(DECLARATIONS) and not any(
            it in node.type for it in NOT_DECLARATIONS
        )
        if is_declaration or node.type in {"declaration", "export_statement", *IMPORT_FIELDS}:
            (first, start), (last, end) = node.start_point, node.end_point
            last -= end == 0
            is_alone = not lines[first][:start].strip() and (end == 0 or lines[last][end:].strip() in b",;")
            if is_alone and (name := name_of(node)):
                yield b"\n".join(lines[first : last + 1]), name


def is_right(rotedit: str, rule: str, case: tuple[bytes, bytes]) -> bool:
    source = textwrap.dedent(case[0].decode(errors="replace")).rstrip().rstrip(",")
    opener, end = ("<?php\n" if rule == "php" else ""), ("" if source.endswith(";") else ";")
    # A sort keeps imports and C's definitions apart from other lines, so each is compared with its like.
    name = case[1].decode()
    probe = f'x "{name}" = probe;'
    if rule == "python" and source.startswith("from "):
        probe = f"import {name} as probe;"
    elif rule in {"javascript", "typescript", "tsx"} and source.startswith("import "):
        probe = f'import probe from "{name}";'
    elif source.startswith("typedef "):
        probe = f"typedef probe {name};"
    elif source.startswith("#define "):
        probe = f"#define {name} probe"
    text = f"{opener}{source}{end if rule in {'c', 'c++', 'c#', 'java', 'rust'} else ''}\n\n{probe}\n"
    arguments = [rotedit, "--records", rule, "-e", "sort --by-name -u"]
    done = subprocess.run(arguments, input=text.encode(), capture_output=True, check=False)
    return done.returncode == 0 and probe.encode() not in done.stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--rotedit", default="rotedit")
    parser.add_argument("--per-language", type=int, default=1500)
    parser.add_argument("--show", help="print the wrong ones of this extension, or of all")
    options = parser.parse_args()
    total = wrong = 0
    for suffix, (rule, _) in LANGUAGES.items():
        paths = sorted(
            path for folder in options.folders for path in folder.rglob(f"*{suffix}") if path.is_file()
        )
        chance = random.Random(1)
        cases = sorted(
            {case for path in chance.sample(paths, min(300, len(paths))) for case in declarations(path)}
        )
        cases = chance.sample(cases, min(options.per_language, len(cases)))
        with ThreadPoolExecutor() as pool:
            verdicts = pool.map(partial(is_right, options.rotedit, rule), cases)
            missed = [case for case, verdict in zip(cases, verdicts, strict=True) if not verdict]
        print(f"{suffix:7} {len(missed):4} of {len(cases):5} wrong")
        for source, name in missed[:6] if options.show in {suffix, "all"} else []:
            print("   ", name, source.strip()[:140])
        total, wrong = total + len(cases), wrong + len(missed)
    print(f"all     {wrong:4} of {total:5} wrong, {100 * wrong / max(total, 1):.1f}%")


if __name__ == "__main__":
    main()
