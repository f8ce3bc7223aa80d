"""The headings of grouped lists in the tables of contents, which Sphinx made before any entry was known."""

from docutils import nodes
from sphinx import addnodes
from sphinx.environment import BuildEnvironment

from bibplug.planning.results import ListGroup
from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.records import ListDirective
from bibplug.sphinx.writing.inline import HtmlInlines

#: On each node that is added here.
_ADDED = "bibplug_group"


def update_group_headings(env: BuildEnvironment, plan: SitePlan) -> None:
    """Put each heading one level below the section that holds its list, in place of those of the last build."""
    for page, doctree in plan.doctrees.items():
        if not doctree.lists:
            continue
        for node in list(env.tocs[page].findall(_is_added)):
            env.toc_num_entries[page] -= isinstance(node, nodes.list_item)
            node.parent.remove(node)
        for directive, bibliography in zip(doctree.lists, plan.lists[page], strict=True):
            items = [_item(page, group) for group in bibliography.groups if group.anchor]
            if items:
                _insert(items, env.tocs[page], directive)
                env.toc_num_entries[page] += len(items)


def group_headings(env: BuildEnvironment, page: str) -> list[str]:
    """The text of what has been added to a page's table."""
    return [node.astext() for node in env.tocs[page].findall(_is_added)]


def _is_added(node: nodes.Node) -> bool:
    return isinstance(node, nodes.Element) and _ADDED in node.attributes


def _item(page: str, group: ListGroup) -> nodes.list_item:
    text = HtmlInlines().text(group.heading)
    link = nodes.reference("", "", text, internal=True, refuri=page, anchorname=f"#{group.anchor}")
    return nodes.list_item("", addnodes.compact_paragraph("", "", link), **{_ADDED: True})


def _sublist(item: nodes.Element) -> nodes.Element:
    last = item[-1]
    if isinstance(last, nodes.bullet_list):
        return last
    made = nodes.bullet_list()
    made[_ADDED] = True
    item.append(made)
    return made


def _insert(items: list[nodes.list_item], toc: nodes.Element, directive: ListDirective) -> None:
    links = [link for link in toc.findall(nodes.reference) if not _is_added(link.parent.parent)]
    by_anchor = {link["anchorname"].removeprefix("#"): link.parent.parent for link in links}
    siblings = toc
    if directive.section:
        # The first heading stands for the page, and has no anchor.
        parent = by_anchor.get(directive.section) or by_anchor.get("", toc)
        siblings = _sublist(parent)
    later = by_anchor.get(directive.next_section) if directive.next_section else None
    position = siblings.index(later) if later in siblings.children else len(siblings)
    siblings[position:position] = items
