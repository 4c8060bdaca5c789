"""Which neighbours to exchange, and what the right result is."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from languages import ATTRIBUTES, FIXED, MARKER, ONLY, STICKY, TABLES, VOID
from syntax import Child, Tree


class Item(NamedTuple):
    node: Child
    top: int  # the start of its first line, or of the comments above it
    separator: bytes  # the comma or semicolon after it, if any
    bottom: int  # the end of its last line


def glued(family: list[Child]) -> Iterator[Child]:
    """Joins attributes to the item after them, and Ruby's heredocs to the item before them."""
    start = 0
    for index, child in enumerate(family):
        if child.kind not in ATTRIBUTES and [after.kind for after in family[index + 1 : index + 2]] != [
            "heredoc_body"
        ]:
            yield child._replace(start=family[start].start, first=family[start].first)
            start = index + 1


def is_plain(tree: Tree, node: Child, bottom: int) -> bool:
    """Whether all would agree that this is an item, and on where it ends."""
    code, language = tree.text[node.start : node.end], tree.language
    if (
        FIXED.fullmatch(node.kind)
        or node.kind not in ONLY.get(language, {node.kind})
        or STICKY.fullmatch(code)
    ):
        return False
    if language == "html":
        before, name = tree.text[: node.start], re.split(rb"[\s>]", code[1:])[0]
        verbatim = any(before.rfind(b"<" + tag) > before.rfind(b"</" + tag) for tag in (b"pre", b"textarea"))
        return not verbatim and bool(VOID.fullmatch(code) or code.endswith(b"</%s>" % name))
    if (
        language == "makefile" and node.kind == "rule"
    ):  # the grammar takes any conditional after a rule for its recipe
        return not re.search(rb"\n *ifn?(def|eq)\b", code)
    if (
        language == "markdown" and node.kind == "section"
    ):  # the grammar ends no section at an underlined heading
        anchors = [text.rstrip().rpartition(b"\n")[2] for text in (tree.text[: node.start], code)]
        if (
            re.match(rb"\[[^]]+\]:", anchors[1]) and not tree.text[node.end :].strip()
        ):  # the file's link definitions stay last
            return False
        return (
            code.startswith(b"#")
            and "setext_heading" not in tree.tokens
            and not any(a.startswith(b"<") for a in anchors)
        )
    if (
        node.kind == "list_item"
    ):  # a deeper line looks like its child, even if it is too shallow for CommonMark
        depth = node.start + len(code) - len(code.lstrip()) - tree.text.rfind(b"\n", 0, node.start) - 1
        return not re.match(rb"\s*\n[ \t]{%d}" % (depth + 1), tree.text[bottom : bottom + 200])
    if node.kind in TABLES:  # [a.b] may count as a child of [a], and a loose comment as the end of the table
        names = [name + b"." for name in re.findall(rb"(?m)^[ \t]*\[+([^]\n]*)", tree.text)]
        own = code.lstrip(b"[").partition(b"]")[0] + b"."
        nested = any(name != own and (name.startswith(own) or own.startswith(name)) for name in names)
        return not nested and bool(re.match(rb"\s*(\0+[ \t\r]*\n[ \t]*)*\[|\s*\Z", tree.mask[bottom:]))
    return (language, node.kind) not in {("lua", "return_statement"), ("java", "block"), ("c#", "block")}


def locate(tree: Tree, node: Child) -> Item | None:
    """The node's whole lines with the comments above them, if it has them to itself and nothing is in doubt."""
    mask = tree.mask
    top = mask.rfind(b"\n", 0, node.start) + 1
    head = re.compile(rb"[ \t]*").match(mask, top)
    tail = re.compile(rb"([ \t]*[,;])?[ \t\0]*(?=\r?\n|\Z)").match(mask, node.end)
    if not head or head.end() < node.start or not tail or not is_plain(tree, node, tail.end()):
        return None
    while (
        top
        and (above := mask[mask.rfind(b"\n", 0, top - 1) + 1 : top]).strip(b" \t\r\n\xef\xbb\xbf")[:1]
        == b"\0"
    ):
        if above.strip(b" \t\r\n\0\xef\xbb\xbf"):
            break
        top -= len(above)
        if not above.startswith(head[0] + b"\0") or MARKER.match(tree.text[top : top + 80]):
            return None
    below = re.compile(rb"\s*\n([ \t]*)\0").match(mask, tail.end())
    return (
        None if below and len(below[1]) > len(head[0]) else Item(node, top, bytes(tail[1] or b""), tail.end())
    )


def rank(tree: Tree, node: Child) -> object:
    """Items of different ranks cannot change places: a key and a table, headings of two levels, Rust's final expression."""
    if tree.language == "markdown":
        return node.kind, node.kind == "section" and tree.text[node.start : node.end].split()[0]
    if tree.language == "rust":
        return node.kind.endswith(("_item", "_statement", "_declaration", "_definition"))
    return node.kind in TABLES or (tree.language, node.kind) == ("kotlin", "import")


def pairs(tree: Tree) -> Iterator[tuple[Item, Item]]:
    """Neighbours with only blank lines between. A line stands for the outermost item that begins there."""
    text, tokens, begun = tree.text, tree.tokens, set[int]()
    for family in tree.families:
        nodes = list(glued(family))
        stuck = [False] + [bool(STICKY.fullmatch(text[node.start : node.end])) for node in nodes]
        items = [
            None if after_sticky or node.start in begun else locate(tree, node)
            for node, after_sticky in zip(nodes, stuck)
        ]
        begun.update(item.node.start for item in items if item)
        for a, b in pairwise(items):
            if not a or not b or a.bottom >= b.top or text[a.bottom : b.top].strip():
                continue
            differ = tokens[a.node.first : a.node.last] != tokens[b.node.first : b.node.last]
            if differ and rank(tree, a.node) == rank(tree, b.node):
                yield a, b


def exchange(tree: Tree, a: Item, b: Item) -> bytes:
    """The ideal move, by byte ranges. A list's separators stay in place."""
    text = tree.text
    lacks_comma = a.separator.endswith(b",") and not b.separator.endswith(b",") and a.node.kind != "match_arm"
    lacks_semicolon = tree.language in ("css", "sql") and a.node.kind == b.node.kind and not b.separator

    def in_place_of(item: Item, other: Item) -> bytes:
        separator = other.separator if lacks_comma or lacks_semicolon else item.separator
        rest = text[item.node.end + len(item.separator) : item.bottom]
        return text[item.top : item.node.end] + separator + rest

    return text[: a.top] + in_place_of(b, a) + text[a.bottom : b.top] + in_place_of(a, b) + text[b.bottom :]


def is_right(tree: Tree, a: Child, b: Child, ideal: Tree, output: bytes) -> bool:
    """Whether the output's tree is the original's with a and b exchanged, and its comments are where they belong."""
    old, new = tree.tokens, ideal if output == ideal.text else Tree(tree.language, output)
    wanted = (
        old[: a.first] + old[b.first : b.last] + old[a.last : b.first] + old[a.first : a.last] + old[b.last :]
    )
    return (
        new.valid
        and new.tokens == wanted
        and new.comments == ideal.comments
        and len(new.comments) == len(tree.comments)
    )
