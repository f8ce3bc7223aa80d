"""Short ways to run the reader and to write down what it gave."""

from bibplug.richtext import Cite, Link, Math, Span, plain_text
from bibplug.tex import TexReader


def marked(text):
    """Rich text as one string, with a tag for each node and ~ for a no-break space."""
    return "".join(map(_marked_node, text))


def _marked_node(node):
    match node:
        case Span(font, children):
            return f"<{font}>{marked(children)}</>"
        case Link(url, children):
            return f"<link {url}>{marked(children)}</>"
        case Math(tex, _):
            return f"<math {tex}>"
        case Cite(keys, form, note):
            return f"<cite:{form} {','.join(keys)}{' ' if note else ''}{marked(note)}>"
    return node.replace("\xa0", "~")


def read(tex, macros=None):
    """A field that is read without complaint."""
    problems = []
    text = TexReader(macros).read_text(tex, problems.append)
    assert problems == []
    return text


def shown(tex, macros=None):
    return marked(read(tex, macros))


def printed(tex):
    return plain_text(read(tex)).replace("\xa0", " ")


def read_list(*bodies, head="", reader=None):
    """The items and the diagnostics of a list whose keys are k0, k1 and so on."""
    items = "".join(f"\\bibitem{{k{number}}}\n{body}\n\n" for number, body in enumerate(bodies))
    bbl = f"{head}\n\\begin{{thebibliography}}{{9}}\n\n{items}\\end{{thebibliography}}\n"
    problems = []
    return (reader or TexReader()).read_bbl(bbl, problems.append), problems
