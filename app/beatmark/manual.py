"""The manual that ships with the program: its pages as HTML, and a search of their sections."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

TUTORIAL = "docs/tutorial.md"
_INDEX = "README.md"
_LINK_END = Token("link_close", "a", -1)


@dataclass(frozen=True)
class Section:
    """`address` is the page's path in the project, and for any section but the first `#` and its anchor."""

    address: str
    title: str
    level: int
    text: str


@dataclass(frozen=True)
class ManualPage:
    address: str
    html: str
    sections: tuple[Section, ...]

    @property
    def title(self) -> str:
        return self.sections[0].title


def manual_folder() -> Path:
    """The wheel holds a copy of the README and of `docs`. A checkout shows its own."""
    resources = Path(str(files("beatmark_resources")))
    return shipped if (shipped := resources / "manual").is_dir() else resources.parents[1]


@cache
def manual_pages() -> dict[str, ManualPage]:
    """Return the pages by their address, in the order of the README's table."""
    listing = (manual_folder() / _INDEX).read_text(encoding="utf-8").partition("## Manual")[2]
    addresses = list(dict.fromkeys(re.findall(r"\]\((docs/[\w-]+\.md)\)", listing)))
    return {address: _read(address, addresses) for address in addresses}


def search_manual(query: str) -> list[Section]:
    """Return the sections that hold every word: first by the words in the heading, then by how often they occur."""
    words = query.casefold().split()

    def rank(section: Section) -> tuple[int, int]:
        title, text = section.title.casefold(), section.text.casefold()
        return -sum(word in title for word in words), -sum(map(text.count, words))

    sections = (section for page in manual_pages().values() for section in page.sections)
    return sorted((each for each in sections if all(word in each.text.casefold() for word in words)), key=rank)


def _read(address: str, addresses: list[str]) -> ManualPage:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = parser.parse((manual_folder() / address).read_text(encoding="utf-8"))
    for token in tokens:
        token.children = token.children and list(_with_full_addresses(token.children, address, addresses))
    starts = [number for number, token in enumerate(tokens) if token.type == "heading_open"]
    sections: list[Section] = []
    for start, stop in zip(starts, [*starts[1:], len(tokens)], strict=True):
        heading, level = tokens[start + 1], int(tokens[start].tag[1])
        title = _words(heading)
        anchor = re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")  # as GitHub does, so links work in both
        heading.children = [Token("link_open", "a", 1, {"name": anchor}), *(heading.children or []), _LINK_END]
        text = " ".join(map(_words, tokens[start:stop]))
        sections.append(Section(f"{address}#{anchor}" if sections else address, title, level, text))
    return ManualPage(address, parser.renderer.render(tokens, parser.options, {}), tuple(sections))


def _words(token: Token) -> str:
    if token.children is None:
        return " " if token.type == "softbreak" else token.content
    return "".join(map(_words, token.children))


def _with_full_addresses(tokens: list[Token], page: str, pages: list[str]) -> Iterator[Token]:
    """A link that leaves the manual becomes plain text, so that nothing ever opens the network."""
    folder, dropped = posixpath.dirname(page), False
    for token in tokens:
        if token.type == "image":
            token.attrSet("src", posixpath.join(folder, str(token.attrGet("src"))))
        elif token.type == "link_open":
            path, mark, anchor = str(token.attrGet("href")).partition("#")
            target = posixpath.normpath(posixpath.join(folder, path)) if path else page
            token.attrSet("href", target + mark + anchor)
            dropped = target not in pages
        if not (dropped and token.type in ("link_open", "link_close")):
            yield token
