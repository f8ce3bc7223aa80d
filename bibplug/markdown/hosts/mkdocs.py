"""MkDocs and ProperDocs. Whichever is at work is named by ``package``, and is never imported by its own name."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from importlib import import_module
from typing import Any, NoReturn

from markdown import Markdown

from bibplug.diagnostics import BibplugError
from bibplug.markdown.hosts.base import Host, Page, PageSource, processor_with
from bibplug.markdown.hosts.log import MKDOCS_LOG, describe
from bibplug.markdown.project import Project
from bibplug.markdown.reading.conversion import Conversion
from bibplug.markdown.reading.processors import add_processors

#: The extensions that decide what is a citation, and in what order, without running anything or going anywhere.
_STRUCTURAL = """
    abbr admonition attr_list def_list extra fenced_code footnotes markdown_include.include md_in_html mdx_math
    sane_lists tables toc pymdownx.arithmatex pymdownx.blocks.admonition pymdownx.blocks.caption
    pymdownx.blocks.definition pymdownx.blocks.details pymdownx.blocks.html pymdownx.blocks.tab pymdownx.critic
    pymdownx.details pymdownx.escapeall pymdownx.extra pymdownx.snippets pymdownx.superfences pymdownx.tabbed
"""
_COSTLY_OPTIONS = ("custom_fences", "pymdownx.superfences")


def mkdocs_host(md: Markdown, package: str) -> Host:
    """The host of a converter that has processors from this package."""
    links = processor_with(md, package, "file", "files", "config")
    return MkDocsHost(md, package, links) if links else Host(md, MKDOCS_LOG, changed=package)


class MkDocsHost(Host):
    """``links`` is the processor that makes a page's links relative."""

    def __init__(self, md: Markdown, package: str, links: Any) -> None:
        super().__init__(md, MKDOCS_LOG)
        self._package, self._links = package, links

    @property
    def base(self) -> str:
        return base_of(self._links.config)

    @property
    def language(self) -> str:
        return language_of(self._links.config)

    @property
    def docs_dir(self) -> str:
        return str(self._links.config.docs_dir)

    @property
    def build(self) -> object:
        return self._links.files

    def page(self) -> Page:
        if excerpt := processor_with(self.md, "material.plugins.blog", "page", "base"):
            return page_of(excerpt.page.file)._replace(excerpt_on=excerpt.base.url)
        return page_of(self._links.file)

    def sources(self, project: Project) -> Iterator[PageSource]:
        files = self._links.files
        return page_sources(in_reading_order(files, _nav_pages(files)), self._links.config, project)

    def add_anchors(self, ids: Iterable[str]) -> None:
        if anchors := processor_with(self.md, self._package, "present_anchor_ids"):
            anchors.present_anchor_ids.update(ids)

    def after_page(self, project: Project) -> None:
        watched = self._links.config.watch
        watched += [path for path in project.newly_read() if path not in watched]
        if next(filter(_is_page, reversed(list(self._links.files))), None) is self._links.file:
            project.inform()

    def fail(self, error: BibplugError) -> NoReturn:
        raise import_module(f"{self._package}.exceptions").PluginError(describe(error.diagnostic)) from None


def base_of(config: Any) -> str:
    """The folder of the configuration file."""
    return os.path.dirname(os.path.abspath(config.config_file_path or "mkdocs.yml"))


def language_of(config: Any) -> str:
    """Material has a ``language``, and the other themes a ``locale``."""
    # mkdocs-static-i18n builds the site once for each language, and tells the theme only after we have asked.
    translator = config.plugins.get("i18n")
    if language := getattr(translator, "current_language", None) or getattr(translator, "default_language", None):
        return str(language)
    return str(config.theme.get("language") or config.theme.get("locale") or "")


def page_of(file: Any) -> Page:
    """What is known of a file's page so far."""
    page = Page(file.src_uri, file.url, file.abs_src_path or file.src_uri)
    if file.page is None:
        return page
    # Reading the title of a page that is still being converted would give one that is made from its raw Markdown.
    return page._replace(front_matter=file.page.meta, title=vars(file.page).get("title") or "")


def in_reading_order(files: Iterable[Any], nav_pages: Iterable[Any]) -> list[Any]:
    """The files of a site's pages: those in its navigation, then the others."""
    by_path = {file.src_uri: file for file in files if _is_page(file)}
    paths = dict.fromkeys([*(page.file.src_uri for page in nav_pages), *by_path])
    return [by_path[path] for path in paths if path in by_path]


def _nav_pages(files: Iterable[Any]) -> Iterator[Any]:
    """An extension is not given the navigation, but each page in it knows the next."""
    pages = (file.page for file in files if file.page)
    page = next((each for each in pages if each.next_page and not each.previous_page), None)
    seen = set()
    while page and page.file.src_uri not in seen:
        seen.add(page.file.src_uri)
        yield page
        page = page.next_page


def page_sources(files: Iterable[Any], config: Any, project: Project) -> Iterator[PageSource]:
    """Each page as it is on disk, with a converter that has no side effects. So no plugin has had its say."""
    package = type(config).__module__.partition(".")[0]
    split_front_matter = import_module(f"{package}.utils.meta").get_data
    md = _harmless_converter(config.markdown_extensions, config.mdx_configs)
    conversion = Conversion(md)
    conversion.host, conversion.project = Host(md), project
    add_processors(conversion)
    for file in files:
        text, front_matter = split_front_matter(_source_text(file))
        page = page_of(file)._replace(front_matter=front_matter)
        yield PageSource(page, text, partial(_convert, md, text))


def _is_page(file: Any) -> bool:
    return bool(file.is_documentation_page() and (file.page or file.inclusion.is_included()))


def _source_text(file: Any) -> str:
    try:
        text: str = file.content_string
        if not file.src_uri.endswith(".ipynb"):
            return text
        cells = json.loads(text)["cells"]
        return "\n\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    except (OSError, ValueError, LookupError, TypeError):  # MkDocs will say so in its turn.
        return ""


def _harmless_converter(extensions: Iterable[object], configs: Mapping[str, Mapping[str, Any]]) -> Markdown:
    options: dict[str, dict[str, Any]] = {}
    for name in extensions:
        if isinstance(name, str) and name.removeprefix("markdown.extensions.") in _STRUCTURAL.split():
            options[name] = {key: value for key, value in configs.get(name, {}).items() if key not in _COSTLY_OPTIONS}
    if "pymdownx.superfences" in options:
        options["pymdownx.highlight"] = {"use_pygments": False}
    return Markdown(extensions=list(options), extension_configs=options)


def _convert(md: Markdown, text: str) -> str:
    return md.reset().convert(text)
