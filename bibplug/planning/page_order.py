"""The order of a site's pages, and how far apart they are."""

from collections.abc import Iterable, Mapping, Sequence


class PageOrder:
    """The pages in reading order. ``paths`` has, for each page in the site's tree, the pages from the root to it."""

    def __init__(self, pages: Iterable[str], paths: Mapping[str, tuple[str, ...]] | None = None) -> None:
        self.pages = list(pages)
        self.paths = paths or {}
        self._position = {page: index for index, page in enumerate(self.pages)}

    @classmethod
    def of_tree(cls, root: str, children: Mapping[str, Sequence[str]], pages: Iterable[str]) -> "PageOrder":
        """The pages that can be reached from the root, depth first, then the others by name."""
        known = set(pages)
        paths: dict[str, tuple[str, ...]] = {}
        stack: list[tuple[str, ...]] = [(root,)]
        while stack:
            path = stack.pop()
            page = path[-1]
            if page in known and page not in paths:
                paths[page] = path
                stack += [(*path, child) for child in reversed(children.get(page, ()))]
        return cls([*paths, *sorted(known.difference(paths))], paths)

    def shared_depth(self, first: str, second: str) -> int:
        """How many levels of the tree two pages have in common."""
        return len(set(self.paths.get(first, ())).intersection(self.paths.get(second, ())))

    def steps(self, start: str, end: str) -> int:
        """How many pages a reader turns from one to the other, going round at the end."""
        return (self._position[end] - self._position[start]) % len(self.pages)
