"""Nodes of rich text are values. Other tests rely on that whenever they compare text."""

import pickle

from bibplug.richtext import Cite, Font, Link, Math, Ref, Span


def nodes():
    return [
        Span(Font.CODE, ("a",)),
        Span(Font.CODE, ("b",)),
        Link("code", ("a",)),
        Ref("code", ("a",)),
        Math("x", "y"),
        Math("y", "x"),
        Cite(("a",)),
        Cite(("a",), "t"),
        Cite(("a",), note=("p. 3",)),
    ]


def test_nodes_are_equal_only_in_kind_and_content():
    for place, node in enumerate(nodes()):
        assert [index for index, other in enumerate(nodes()) if other == node] == [place]
    assert len({*nodes(), *nodes()}) == len(nodes())


def test_a_repr_tells_nodes_apart_and_is_the_same_each_time():
    """Sphinx's pages are rewritten when it changes."""
    assert len(set(map(repr, nodes() + nodes()))) == len(nodes())


def test_nodes_can_be_pickled():
    assert pickle.loads(pickle.dumps(nodes())) == nodes()
