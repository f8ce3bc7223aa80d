"""Sphinx copies each heading as it reads a page, before any label is known. These copies are put right here."""

from sphinx.environment import BuildEnvironment

from bibplug.sphinx.placeholders import is_citation, request_of
from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.writing.inline import Inlines


def update_heading_copies(env: BuildEnvironment, plan: SitePlan) -> None:
    """Show labels in page titles, toctrees and the text of ``:ref:``. The placeholders stay, for the next build."""
    texts: dict[tuple[str, str], str] = {}
    for page, record in plan.doctrees.items():
        if not record.headings:
            continue
        for tree in (env.titles[page], env.longtitles[page], env.tocs[page]):
            for node in filter(is_citation, list(tree.findall())):
                node[:] = Inlines().convert(plan.copied_text(page, request_of(node)))
        for heading in record.headings:
            texts |= dict.fromkeys(((page, name) for name in heading.ids), plan.heading_text(page, heading.parts))
    labels = env.domaindata["std"]["labels"]
    for name, (page, anchor, _) in labels.items() if texts else ():
        if (page, anchor) in texts:
            labels[name] = (page, anchor, texts[page, anchor])
