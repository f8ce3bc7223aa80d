"""What each page shows of other pages' headings, for its fingerprint.

Sphinx does not write a page again for its sidebar, its previous and next links, or the text of its cross-references.
A label in a heading can change without any edit near it, so these are followed here.
"""

from collections import defaultdict

from sphinx.application import Sphinx
from sphinx.util.matching import patmatch

from bibplug.sphinx.freshness.written_pages import digest
from bibplug.sphinx.placeholders import is_citation
from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.writing.contents import group_headings

#: Themes that show the site's toctree only in ``html_sidebars``. Others may put it anywhere.
_SIDEBAR_THEMES = ("alabaster", "basic", "classic", "furo", "nature", "sphinxdoc")


class Navigation:
    """Made after the copies of headings in the environment have been brought up to date."""

    def __init__(self, app: Sphinx, plan: SitePlan) -> None:
        self._env, self._config, self._plan = app.env, app.config, plan
        self._is_html = app.builder.format == "html"
        self._below = self._headings_below()
        order = list(plan.order.paths)
        self._neighbours = {page: order[max(0, index - 1) : index + 2] for index, page in enumerate(order)}
        titled = [(path, self._plan.title(page)) for page, path in plan.order.paths.items()]
        self._whole = digest((titled, self._below.get(self._config.root_doc)))

    def seen_from(self, page: str) -> object:
        """The headings that a page repeats."""
        seen: list[object] = [self._below.get(page), self._referred_to(page)]
        if self._is_html:
            near = (*self._plan.order.paths.get(page, ()), *self._neighbours.get(page, ()))
            seen += [[(each, self._plan.title(each)) for each in near], self._has_sidebar(page) and self._whole]
        return seen

    def _headings_below(self) -> dict[str, list[object]]:
        """For each page, the headings from the plan that its toctrees could show."""
        parents = defaultdict(list)
        for parent, children in sorted(self._env.toctree_includes.items()):
            for child in children:
                parents[child].append(parent)
        below: defaultdict[str, list[object]] = defaultdict(list)
        for page, record in self._plan.doctrees.items():
            texts = group_headings(self._env, page) if record.lists else []
            if record.headings:
                texts += [each.astext() for each in self._env.tocs[page].findall(is_citation)]
            reached, stack = {page}, [page] if texts else []
            while stack:
                for parent in set(parents[stack.pop()]) - reached:
                    reached.add(parent)
                    stack.append(parent)
                    below[parent].append((page, texts))
        return dict(below)

    def _referred_to(self, page: str) -> list[object]:
        if page not in self._plan.doctrees:
            return []
        labels = self._env.domaindata["std"]["labels"]
        seen: list[object] = []
        for kind, target in sorted(self._plan.doctrees[page].xrefs):
            if kind == "label" and target in labels:
                seen.append(labels[target])
            elif kind == "page" and target in self._env.titles:
                seen.append((target, self._plan.title(target), self._slug_texts(target)))
        return seen

    def _slug_texts(self, page: str) -> list[str]:
        """What MyST shows for a link to one of the page's headings, if any of them cites."""
        cites_in_headings = page in self._plan.doctrees and self._plan.doctrees[page].headings
        slugs = self._env.metadata.get(page, {}).get("myst_slugs", {}) if cites_in_headings else {}
        return [text for _, _, text in slugs.values()]

    def _has_sidebar(self, page: str) -> bool:
        chosen = [names for pattern, names in self._config.html_sidebars.items() if patmatch(page, pattern)]
        return not chosen or any(chosen) or self._config.html_theme not in _SIDEBAR_THEMES
