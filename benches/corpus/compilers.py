#!/usr/bin/env python3
"""Has rotedit reorder the items of real files, and asks each language's own parser whether it takes the result.

    benches/corpus/compilers.py [--show] FOLDER...

It runs `sort --inline`, `slide` and `reverse` at sampled lines with a comma. Only an edit within brackets counts, and
only in a file that the parser took before. Types are not checked. A language is left out if its tool is missing.

The status is 1 if the parsers reject more than 1 in 1,000 edits.
"""

import argparse
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# For each extension, a command that fails on a syntax error in the file after it.
PARSERS = {
    ".py": "python3 -m py_compile",
    ".rb": "ruby -c",
    ".php": "php -l",
    ".go": "gofmt -e",
    ".js": "node --check",
    ".lua": "luac5.4 -p",
    ".rs": "rustc --edition 2021 --crate-type lib -Z parse-crate-root-only",
    ".java": "javac -proc:none -XDshould-stop.ifNoError=PARSE -XDshould-stop.ifError=PARSE",
    ".c": "gcc -fsyntax-only -w",
}
# gcc checks types too, and a new order of arguments is meant to change those.
C_SYNTAX_ERROR = re.compile(rb"error: (expected|ISO C requires|default argument|excess elements|array index)")
COMMANDS = ["{line}sort --inline", "{line}sort --inline -r", r"{line}slide /, *(\S)/ -1", "{line}reverse"]


def parses(path: Path, text: bytes, is_edited: bool) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        # In a `.js` file, Node stops checking at the first `import` or `export`.
        is_module = path.suffix == ".js" and re.search(rb"(?m)^(import|export)\b", text)
        copy = Path(folder, path.name + ".mjs" * bool(is_module))
        copy.write_bytes(text)
        includes = [f"-I{it}" for it in path.parents[:2]] if path.suffix == ".c" else []
        command = ["env", "RUSTC_BOOTSTRAP=1", *PARSERS[path.suffix].split(), *includes, str(copy)]
        done = subprocess.run(command, capture_output=True, check=False, cwd=folder)
    return done.returncode == 0 or (
        is_edited and path.suffix == ".c" and not C_SYNTAX_ERROR.search(done.stderr)
    )


def judge(options: argparse.Namespace, path: Path) -> Counter[tuple[str, str]]:
    text, chance, counts = path.read_bytes(), random.Random(path.name), Counter[tuple[str, str]]()
    lines = text.splitlines()
    in_list = [n for n, line in enumerate(lines) if re.search(rb"[(\[{][^()\[\]{}\"']*, ", line)]
    opening = [
        n for n, line in enumerate(lines[:-1]) if line.endswith((b"(", b"[")) and lines[n + 1].endswith(b",")
    ]
    if not in_list or not parses(path, text, False):
        return counts
    for template in chance.choices(COMMANDS, k=options.per_file):
        candidates = opening if "reverse" in template else in_list
        if not candidates:
            continue
        line = chance.choice(candidates)
        # A slide at a comma outside brackets would move words, which is meant for prose.
        if "slide" in template and not re.search(rb"[(\[{][^()\[\]{}\"']*$", lines[line].split(b",")[0]):
            continue
        command = template.format(line=line + 1)
        done = subprocess.run([options.rotedit, "-a", "-e", command, path], capture_output=True, check=False)
        if done.returncode != 0 or done.stdout == text:
            verdict = "refused" if done.returncode else "unchanged"
        else:
            verdict = "taken" if parses(path, done.stdout, True) else "rejected"
        counts[path.suffix, verdict] += 1
        if verdict == "rejected" and options.show:
            print(f"{path} -e '{command}'\n  {done.stdout.splitlines()[line].strip()[:160]!r}")
    return counts


def main() -> int:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("--rotedit", default="rotedit", metavar="PATH")
    cli.add_argument("--files", default=100, type=int, metavar="N", help="files to sample of each language")
    cli.add_argument("--per-file", default=8, type=int, metavar="N", help="edits to sample in each file")
    cli.add_argument("--show", action="store_true", help="print the rejected edits")
    cli.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    options = cli.parse_args()
    suffixes = [suffix for suffix, command in PARSERS.items() if shutil.which(command.split()[0])]
    paths: list[Path] = []
    for suffix in suffixes:
        found = sorted(
            it for folder in options.folders for it in folder.resolve().rglob(f"*{suffix}") if it.is_file()
        )
        paths += random.Random(1).sample(found, min(options.files, len(found)))
    with ThreadPoolExecutor(2) as pool:
        counts = sum(pool.map(lambda it: judge(options, it), paths), Counter[tuple[str, str]]())
    verdicts = ["taken", "rejected", "refused", "unchanged"]
    for suffix in suffixes:
        print(f"{suffix:6}", ", ".join(f"{counts[suffix, it]} {it}" for it in verdicts))
    taken, rejected = (sum(counts[suffix, it] for suffix in suffixes) for it in verdicts[:2])
    print(f"{rejected} of {taken + rejected} edits are rejected")
    return int(rejected * 1000 > taken + rejected)


if __name__ == "__main__":
    sys.exit(main())
