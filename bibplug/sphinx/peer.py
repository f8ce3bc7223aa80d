"""Standing in for sphinxcontrib-bibtex, which Jupyter Book and some themes load by themselves."""

import sys

from sphinx.application import Sphinx
from sphinx.extension import Extension

from bibplug.diagnostics import Code, Diagnostic
from bibplug.sphinx.reporting import Reporter

_PEER = "sphinxcontrib.bibtex"
#: The version whose roles, directives and settings bibplug has, for ``needs_extensions``.
_PEER_VERSION = "2.7.0"


def take_the_peers_place(app: Sphinx) -> bool:
    """Have Sphinx count the peer as loaded, so that it never is. False, with an error, if it is loaded already."""
    if _PEER in app.extensions:
        message = (
            f'bibplug replaces {_PEER}, which is loaded already: remove "{_PEER}" from extensions, '
            'or put "bibplug" before it and before any extension that loads it'
        )
        app.statuscode = 1
        Reporter([]).fail(Diagnostic(Code.BAD_SETTING, message))
        return False
    module = sys.modules["bibplug"]
    app.extensions[_PEER] = Extension(_PEER, module, version=_PEER_VERSION, parallel_read_safe=True)
    return True
