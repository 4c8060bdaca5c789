"""A file's syntax tree, in a form that can be compared."""

import functools
import importlib
import re
from dataclasses import dataclass, field
from typing import NamedTuple

import tree_sitter

from languages import COMMENTS, IGNORED, LANGUAGES


@dataclass
class IniNode:
    """As much of a tree-sitter node as the judge uses."""

    type: str
    start_byte: int
    end_byte: int
    children: list["IniNode"] = field(default_factory=list)
    is_named: bool = True
    has_error: bool = False


def parse_ini(text: bytes) -> IniNode:
    """configparser's line rules: a line that is deeper than the last key goes on with its value."""
    root = table = IniNode("document", 0, len(text))
    key: IniNode | None = None
    depth = 0
    for line in re.finditer(rb"(?m)^([ \t]*)(\S.*)", text):
        node = IniNode("comment" if line[2][:1] in b"#;" else "line", *line.span(2))
        if node.type == "comment" or key and len(line[1]) > depth:
            owners = [key or table, table]
        elif line[2].startswith(b"["):
            key, table = None, IniNode("table", *line.span(2))
            root.children.append(table)
            node.is_named, owners = False, [table]
        else:
            key, depth = IniNode("pair", *line.span(2)), len(line[1])
            table.children.append(key)
            root.has_error |= not re.search(rb"[=:]", line[2])
            owners = [key, table]
        owners[0].children.append(node)
        for owner in owners:
            owner.end_byte = max(owner.end_byte, node.end_byte)
    return root


@functools.cache
def parser(language: str) -> tree_sitter.Parser:
    module, _, function = LANGUAGES[language].grammar.partition(".")
    grammar = getattr(importlib.import_module("tree_sitter_" + module), function or "language")
    return tree_sitter.Parser(tree_sitter.Language(grammar()))


class Child(NamedTuple):
    kind: str
    start: int  # in bytes
    end: int  # before any final separator, comment or white space
    first: int  # in Tree.tokens
    last: int


class Tree:
    """A syntax tree as a flat list of tokens, less white space and separators, with its comments apart."""

    def __init__(self, language: str, text: bytes) -> None:
        self.language, self.text = language, text
        self.containers = set(LANGUAGES[language].containers.split())
        self.tokens: list[str | bytes] = []
        self.comments: list[
            tuple[bytes, int, bool]
        ] = []  # its text, the words before it, whether it sits atop a line
        self.families: list[list[Child]] = []  # the children of each container, outermost first
        self.mask = bytearray(text)  # the text, with zeros for its comments
        self.words = self.end = 0
        root = parse_ini(text) if language == "ini" else parser(language).parse(text).root_node
        if not root.has_error:
            self.visit(root)
        self.valid = not root.has_error and "erroneous_end_tag" not in self.tokens

    def word(self, start: int, end: int) -> None:
        """Adds the text between two offsets as a token, unless it is only a separator."""
        word = self.text[start:end].rstrip()
        if word.lstrip() not in (b"", b",", b";"):
            self.tokens.append(word.lstrip())
            self.words, self.end = self.words + 1, start + len(word)

    def comment(self, start: int, end: int) -> None:
        text = self.text[start:end].rstrip()
        end = start + len(text)
        starts_line = not self.text[self.text.rfind(b"\n", 0, start) + 1 : start].strip()
        is_loose = re.match(rb".*\n\s*\n", self.text[end : end + 200])
        self.comments.append((text.lstrip(), self.words, starts_line and not is_loose))
        self.mask[start:end] = bytes(len(text))

    def visit(self, node: tree_sitter.Node | IniNode) -> None:
        if node.type in COMMENTS:
            self.comment(node.start_byte, node.end_byte)
        elif not node.is_named:
            self.word(node.start_byte, node.end_byte)
        elif node.type not in IGNORED:
            self.branch(node)

    def branch(self, node: tree_sitter.Node | IniNode) -> None:
        """Adds a node as its kind, the tokens inside it and a closing bracket. One without words is left out."""
        family: list[Child] = []
        if node.type in self.containers:
            self.families.append(family)
        opened, words, at = len(self.tokens), self.words, node.start_byte
        self.tokens.append(node.type)
        for child in node.children:
            self.word(at, child.start_byte)
            first, at = len(self.tokens), child.end_byte
            self.visit(child)
            if child.is_named and len(self.tokens) > first:
                family.append(Child(child.type, child.start_byte, self.end, first, len(self.tokens)))
        self.word(at, node.end_byte)
        self.tokens.append(")")
        if self.words == words:
            del self.tokens[opened:]
