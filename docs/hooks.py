"""Hooks for MkDocs, which make a site of pages that are written to be read as plain text."""

import ast
import re
from pathlib import Path
from xml.etree.ElementTree import Element

from markdown import Extension, Markdown
from markdown.inlinepatterns import InlineProcessor
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parent.parent
OUTSIDE = {"README.md": "index.md", "CHANGELOG.md": "changes.md"}
"""Pages from the top of the checkout, and their names in the site."""
LINK = re.compile(r"(\[[^\]]*\])\((?!http|#)([^)#]+)(#[^)]*)?\)")
REFERENCE = "<!-- The site adds the reference here. -->"
BRACKETED = r"\(((?:[^()]|\([^()]*\))*)\)"
SCRIPTS = {"sup": rf"\^(?:{BRACKETED}|(-?\w+))", "sub": rf"(?<![\w`]{{2}})(?<=[A-Za-z\]'])_(?:{BRACKETED}|(\w)\b)"}
AFTER_CODE = 65  # The priority of an inline pattern that sees no code or link, and comes before emphasis.


class Script(InlineProcessor):
    """Sets z^(N-1) as a power, or x_k with an index."""

    def __init__(self, tag: str) -> None:
        super().__init__(SCRIPTS[tag])
        self.tag = tag

    def handleMatch(self, match: re.Match[str], data: str) -> tuple[Element, int, int]:
        element = Element(self.tag)
        element.text = (match[1] or match[2]).replace("-", "\N{MINUS SIGN}")
        return element, match.start(), match.end()


class Scripts(Extension):
    def extendMarkdown(self, markdown: Markdown) -> None:
        for tag in SCRIPTS:
            markdown.inlinePatterns.register(Script(tag), tag, AFTER_CODE)


def _in_site(target: Path) -> str:
    """Where a file of the checkout lies in the site."""
    name = target.resolve().relative_to(ROOT.resolve()).as_posix()
    return OUTSIDE.get(name) or (name.removeprefix("docs/") if name.startswith("docs/") else f"checkout/{name}")


def _reference() -> str:
    tree = ast.parse((ROOT / "ccmsat" / "_api.py").read_text("utf-8"))
    homes = {alias.name: node.module for node in tree.body if isinstance(node, ast.ImportFrom) for alias in node.names}
    return "## Reference\n\n" + "\n\n".join(f"::: {homes[name]}.{name}" for name in sorted(homes, key=str.lower))


def on_config(config: MkDocsConfig) -> None:
    config.markdown_extensions.append(Scripts())


def on_files(files: Files, config: MkDocsConfig) -> None:
    """Add the pages from outside, and the files of the checkout that any page links to."""
    pages = [*(ROOT / name for name in OUTSIDE), *ROOT.glob("docs/*.md")]
    linked = {(page.parent / link[2]).resolve() for page in pages for link in LINK.finditer(page.read_text("utf-8"))}
    for path in sorted(linked | {(ROOT / name).resolve() for name in OUTSIDE}):
        if path.is_file() and not files.get_file_from_path(_in_site(path)):
            files.append(File.generated(config, _in_site(path), abs_src_path=str(path)))


def on_page_markdown(text: str, page: Page, **_: object) -> str:
    """Point the links into the site. One to a folder becomes plain text."""

    def moved(link: re.Match[str]) -> str:
        target = Path(page.file.abs_src_path).parent / link[2]
        return link[1][1:-1] if target.is_dir() else f"{link[1]}({_in_site(target)}{link[3] or ''})"

    return LINK.sub(moved, text).replace(REFERENCE, _reference())
