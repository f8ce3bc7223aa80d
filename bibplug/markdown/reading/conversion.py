"""The state that the processors of one converter share."""

from markdown import Markdown

from bibplug.markdown.hosts.base import Host
from bibplug.markdown.project import Project
from bibplug.markdown.reading.titles import as_title, without_dividers


class Conversion:
    """Converts one text after another to HTML that has our tokens. The extension's subclass goes on to replace them."""

    host: Host
    project: Project

    def __init__(self, md: Markdown) -> None:
        self.md = md
        # Until the tree is finished, what comes to be postprocessed is a heading, for a title.
        self._tree_is_finished = False

    def begin(self, source: str) -> None:
        """Each text begins afresh, whether or not the converter was reset."""
        self._tree_is_finished = False

    def finish_tree(self) -> None:
        """What comes to be postprocessed next is the whole text."""
        self._tree_is_finished = True

    def finish(self, html: str) -> str:
        """What the converter gives back for the whole text."""
        return html

    def key_exists(self, key: str) -> bool:
        """Whether the .bib files have a key, in any letter case."""
        return self.project.library.database.find(key) is not None

    def postprocess(self, html: str) -> str:
        """Finish the whole text, or else make a title of a heading."""
        html = without_dividers(html)
        is_whole_text, self._tree_is_finished = self._tree_is_finished, False
        if not hasattr(self, "project"):
            return html
        if is_whole_text:
            return self.finish(html)
        with self.project.lock:
            return as_title(html, self.project.library)
