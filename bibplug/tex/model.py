"""The items of a reference list, as read from a .bbl."""

from dataclasses import dataclass
from typing import NamedTuple

from bibplug.richtext import RichText


class AuthorYear(NamedTuple):
    """What an author-year style says that a citation should show."""

    #: "Jones et al."
    short: RichText
    #: "Jones, Baker, and Williams"; the same as ``short`` if the style gives no long form.
    long: RichText
    #: "1990a"; empty if the work has no year.
    year: RichText
    #: "Jones et al. 1990a", if the style itself joins the names and the year.
    joined: RichText = ()


@dataclass(frozen=True, slots=True)
class Item:
    r"""One ``\bibitem`` or its like. With neither ``label`` nor ``author_year``, LaTeX would number it."""

    key: str
    body: RichText
    #: A label such as "Knu84", without brackets.
    label: RichText | None = None
    author_year: AuthorYear | None = None
