"""Telling which host is at work."""

from markdown import Markdown

from bibplug.markdown.hosts.base import Host, processors_of


def host_of(md: Markdown) -> Host:
    """The host that made this converter. Each is imported only when it is at work."""
    modules = {type(each).__module__ for each in processors_of(md)}
    packages = {module.partition(".")[0] for module in modules}
    if mkdocs := packages & {"mkdocs", "properdocs"}:
        from bibplug.markdown.hosts.mkdocs import mkdocs_host

        return mkdocs_host(md, mkdocs.pop())
    if "zensical" in packages:
        from bibplug.markdown.hosts.zensical import zensical_host

        return zensical_host(md)
    return Host(md)
