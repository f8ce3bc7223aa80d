"""Inputs that the tests of several builders share."""

import base64

_DOT = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg=="

_AWKWARD_PAGES = {
    "places": """
        On :cite:t:`adams`
        ------------------

        Text :cite:p:`{see}adams{p. 3},dam`, notes\\ :footcite:`adams,berg` and my own [#own]_.

        .. [#own] Mine cites :cite:`berg`.

        .. figure:: dot.png

           Caption :cite:p:`berg`

        .. list-table:: Table :cite:`dam`
           :header-rows: 1

           * - Head :cite:`adams`
           * - Cell :cite:t:`berg` :footcite:`dam`

        .. code-block:: text
           :caption: Listing :cite:`adams`

           code

        Term :cite:`adams`
           Definition

        .. todo:: Read :cite:`adams` :footcite:`adams`

        .. footbibliography::
    """,
    "local": """
        Local :cite:`berg,adams` and :footcite:`dam`.

        .. bibliography::
           :filter: docname in docnames
           :style: unsrt

        After the list.

        .. todolist::
    """,
    "refs": ".. bibliography::",
}


def create_awkward(site, **values):
    """Citations in headings, captions, tables, footnotes and copied text, with a list on one page and one for all."""
    extensions = ["bibplug", "sphinx.ext.doctest", "sphinx.ext.todo"]
    site.create(_AWKWARD_PAGES, extensions=extensions, todo_include_todos=True, copyright="2020", **values)
    (site.source / "dot.png").write_bytes(base64.b64decode(_DOT))
    return site
