"""The order of a site's pages, and how far apart they are."""

from collections.abc import Iterable, Mapping, Sequence


class Outline:
    """The pages in reading order: those that the toctrees reach from the root, then the others by name."""

    def __init__(self, root: str, children: Mapping[str, Sequence[str]], pages: Iterable[str]) -> None:
        known = set(pages)
        #: For each page that the root reaches, the pages from the root down to it.
        self.paths: dict[str, tuple[str, ...]] = {}
        stack: list[tuple[str, ...]] = [(root,)]
        while stack:
            path = stack.pop()
            if path[-1] in known and path[-1] not in self.paths:
                self.paths[path[-1]] = path
                stack += [(*path, child) for child in reversed(children.get(path[-1], ()))]
        self.pages = [*self.paths, *sorted(known.difference(self.paths))]
        self._position = {page: index for index, page in enumerate(self.pages)}

    def shared_depth(self, first: str, second: str) -> int:
        """How many levels of the toctree two pages have in common."""
        return len(set(self.paths.get(first, ())).intersection(self.paths.get(second, ())))

    def steps(self, start: str, end: str) -> int:
        """How many pages a reader turns from one to the other, going round at the end."""
        return (self._position[end] - self._position[start]) % len(self.pages)
