"""What bibplug knows of particular plugins."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from markdown import Markdown
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page
from mkdocs.structure.toc import AnchorLink

from bibplug.patterns import lazy

#: The packages whose plugins look at a page's HTML as it comes, but keep none of its citations.
_KEEP_NOTHING = ("bibplug", "material", "mkdocs", "mkdocs_autorefs", "mkdocs_glightbox", "mkdocstrings", "properdocs")
#: Those that keep one copy of each page, which a second call replaces.
_KEEP_A_COPY = ("mkdocs_llmstxt", "mkdocs_print_site_plugin")

_PRINTED_PAGE = lazy(r'(<section class="print-page[^"<>]*" id="([^"<>]*)")')
_OUR_ID = lazy(r'(<(?:a|div|li|span|sup) (?:[^<>]*? )?id=")(?=(?:cite|citeref)-|fn(?:ref\d*)?[:-])')


def unknown_readers(config: MkDocsConfig) -> list[str]:
    """The plugins and hooks that may keep, or change, a page's citations as it comes."""
    readers = (name for name, plugin in config.plugins.items() if hasattr(plugin, "on_page_content"))
    return [name for name in readers if _package(config.plugins[name]) not in (*_KEEP_NOTHING, *_KEEP_A_COPY)]


def offer_again(pages: Sequence[Page], config: MkDocsConfig) -> list[str]:
    """Give corrected pages to the plugins that can take them again, and name those that cannot."""
    files = Files(page.file for page in pages)
    keepers = [plugin for plugin in config.plugins.values() if _package(plugin) in _KEEP_A_COPY]
    for plugin in keepers:
        for page in pages:
            plugin.on_page_content(page.content or "", page=page, config=config, files=files)
    return unknown_readers(config)


def mend_print_page(config: MkDocsConfig) -> None:
    """mkdocs-print-site-plugin puts a page's name before the fragment of each link, but before few kinds of id."""
    plugin = config.plugins.get("print-site")
    if plugin is None:
        return
    name = f"{plugin.config.get('print_page_basename', 'print_page')}.md"
    path = Path(File(name, None, config.site_dir, config.use_directory_urls).abs_dest_path)
    if not path.is_file():
        return
    head, *rest = _PRINTED_PAGE.split(path.read_text("utf-8"))
    pieces = [head]
    for tag, page_key, content in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        pieces += [tag, _with_prefix(content, page_key)]
    path.write_text("".join(pieces), "utf-8")


def untypeset_headings(page: Page) -> None:
    """Material's typeset plugin copies the HTML of headings to the navigation. Those that cite stay plain."""
    anchors: list[Any] = list(page.toc)
    for anchor in anchors:
        anchors += anchor.children
        typeset = getattr(anchor, "typeset", {})
        if "bibplug-" in typeset.get("title", ""):
            del anchor.typeset
            if getattr(page, "typeset", None) is typeset:
                delattr(page, "typeset")
                page.title = anchor.title


def notebook_converter(page: Page, config: MkDocsConfig) -> Markdown:
    """One that looks as if it had made a page that mkdocs-jupyter made, with that page's table of contents."""
    md = Markdown(extensions=["toc"], extension_configs={"toc": config.mdx_configs.get("toc", {})})
    vars(md)["toc_tokens"] = _tokens(page.toc)
    return md


def _tokens(anchors: Iterable[AnchorLink]) -> list[dict[str, object]]:
    return [
        {"level": each.level, "id": each.id, "name": each.title, "children": _tokens(each.children)} for each in anchors
    ]


def _with_prefix(html: str, page_key: str) -> str:
    return _OUR_ID.sub(lambda found: f"{found[1]}{page_key}-", html)


def _package(plugin: object) -> str:
    return type(plugin).__module__.partition(".")[0]
