"""Real sites, written to a folder and built."""

import json
import logging
import subprocess
import sys
from pathlib import Path
from textwrap import dedent
from urllib.parse import unquote, urldefrag, urljoin

from mkdocs.commands.build import build
from mkdocs.config import load_config

from tests.markdown.helpers import BIB, Html

MATERIAL = {"name": "material", "font": False}


class Site:
    def __init__(self, root: Path, caplog):
        self.root, self._caplog = root, caplog
        self.write({"refs.bib": BIB})

    def write(self, files):
        """Pages go into docs/, and other files beside it."""
        for name, text in files.items():
            path = self.root / ("docs" if name.endswith(".md") else "") / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(dedent(text).lstrip("\n"), "utf-8")

    def configure(self, pages, config=None, plugins=(), **options):
        """``options`` are the plugin's. ``pages`` may be the text of index.md."""
        self.write({"index.md": pages} if isinstance(pages, str) else pages)
        ours = {"bibplug": {"bib_file": "refs.bib", **options}}
        config = {"site_name": "Site", "plugins": [*plugins, ours], "validation": {"anchors": "warn"}, **(config or {})}
        self.write({"mkdocs.yml": json.dumps(config)})
        return self

    def build(self, *arguments, warns=False, **options):
        """In this process, and strictly unless it ``warns``."""
        self.configure(*arguments, **options)
        return self.rebuild(strict=not warns)

    def rebuild(self, *, strict=False, dirty=False):
        self._caplog.clear()
        with self._caplog.at_level(logging.INFO, "mkdocs"):
            config = load_config(str(self.root / "mkdocs.yml"), strict=strict)
            config.plugins.on_startup(command="build", dirty=dirty)
            try:
                build(config, dirty=dirty)
            finally:
                config.plugins.on_shutdown()
        return self

    def run(self, *command):
        """The exit status and output of a host's own command."""
        done = subprocess.run([sys.executable, "-m", *command], cwd=self.root, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    def logged(self, level=logging.WARNING):
        return [record.getMessage() for record in self._caplog.records if record.levelno == level]

    def page(self, name="", root="article"):
        path = self.root / "site" / name
        return Html((path / "index.html" if path.is_dir() else path).read_text("utf-8"), root, "[role=main]")

    def search_index(self):
        documents = json.loads((self.root / "site/search/search_index.json").read_text("utf-8"))["docs"]
        return {each["location"]: each for each in documents}

    def assert_links_lead_somewhere(self):
        """Each citation, back-link and footnote leads to an id that its page has."""
        built = self.root / "site"
        pages = {f"/{path.relative_to(built).as_posix()}": self.page(path, "body") for path in built.rglob("*.html")}
        selector = ".bibplug-citation a, [role=doc-backlink], .bibplug-ref, .footnote-ref, .footnote-backref"
        links = [(name, href) for name, page in pages.items() for href in page.attributes(selector, "href")]
        assert links
        for name, href in links:
            target, anchor = map(unquote, urldefrag(urljoin(name, href)))
            assert anchor in pages[target + "index.html" * target.endswith("/")].ids, (name, href)
