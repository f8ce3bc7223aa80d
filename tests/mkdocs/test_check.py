"""``bibplug check`` on sites as people configure them."""

import re

import pytest

from bibplug.cli import main

UNKNOWN = 'warning: could not find bibtex key "mops"; did you mean "maps"? [key_not_found]'


@pytest.fixture
def check(site, capsys):
    def check(*arguments):
        before = set(site.root.rglob("*"))
        status = main(["check", *arguments])
        assert set(site.root.rglob("*")) == before
        out, err = capsys.readouterr()
        return status, out.splitlines(), err

    return check


def test_tags_inheritance_and_what_is_not_installed(site, check, monkeypatch):
    monkeypatch.setenv("THE_BIB", "refs.bib")
    base = """
        site_name: Site
        theme: {name: absent, features: [x]}
        markdown_extensions:
          absent.extension: {}
          toc: {slugify: !!python/object/apply:absent.slugify {kwds: {case: lower}}}
          pymdownx.snippets: {base_path: [!relative $config_dir]}
          pymdownx.superfences:
            custom_fences:
              - {name: a, class: a, format: !!python/name:absent.format }
              - {name: b, class: b, format: !!python/name:pymdownx.superfences.fence_code_format }
        """
    config = """
        INHERIT: base.yml
        plugins:
          - absent: {option: 1}
          - git-revision-date-localized
          - bibplug: {bib_file: !ENV [THE_BIB, other.bib], enabled: !ENV [ABSENT, false]}
        """
    page = "---\ntitle: T\n---\n\n```a\n[@mops]\n```\n\n`[@mops]` [@tides]\nand [@mops].\n\n[@mops]"
    site.write({"base.yml": base, "mkdocs.yml": config, "a/b.md": page})
    status, out, err = check()
    assert (status, out) == (1, [f"docs/a/b.md:10: {UNKNOWN}", f"docs/a/b.md:12: {UNKNOWN}"])
    assert re.findall('"(.*)" is not installed', err) == ["absent", "absent.extension"]


def test_the_extension_alone(site, check):
    config = {"plugins": [], "markdown_extensions": [{"bibplug": {"bib_file": "refs.bib", "scope": "site"}}]}
    site.configure("[@mops]", config)
    assert check()[:2] == (1, [f"docs/index.md:1: {UNKNOWN}"])


def test_docstrings_snippets_and_hooks_count_from_any_folder(site, check, monkeypatch):
    python = {"paths": ["src"], "inventories": ["http://127.0.0.1:1/objects.inv"]}
    files = {
        "index.md": '::: checked\n\n--8<-- "part.txt"',
        "part.txt": "[@tides]",
        "src/checked.py": '"""One.\n\nTwo [@mops; @maps].\n"""',
        "hook.py": "def on_page_markdown(markdown, **_):\n    print('noise')\n    return markdown + '\\n\\n@waves'",
    }
    config = {"markdown_extensions": ["pymdownx.snippets"], "hooks": ["hook.py"]}
    site.configure(files, config, [{"mkdocstrings": {"handlers": {"python": python}}}])
    monkeypatch.chdir(site.root / "docs")
    _, (uncited, unknown), _ = check("..", "--uncited")
    assert uncited.endswith('refs.bib:4: warning: no page cites "dunes" [uncited]')
    assert 'checked.py:3: warning: could not find bibtex key "mops"' in unknown


@pytest.mark.parametrize("options", [{}, {"footnotes": True}, {"full_inline_citations": True}, {"scope": "site"}])
def test_a_work_is_used_if_it_is_cited_or_listed(site, check, options):
    pages = {"index.md": "---\nnocite: maps\n---\n@tides", "list.md": '\\bibliography\nfilter: year > "2020"'}
    site.configure(pages, **options)
    assert check("--uncited")[:2] == (1, ['refs.bib:2: warning: no page cites "waves" [uncited]'])


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ("site_name: S\nplugins: [bibtex]", "this site does not use bibplug"),
        ("", "this site does not use bibplug"),
        ("site_name: [", "error parsing the configuration file"),
        ("plugins: [bibplug]", "MkDocs refuses the value of site_name"),
        ("site_name: S\nplugins: [bibplug]", "name the bibliography with bib_file or bib_dir"),
        ("site_name: S\nplugins: {bibplug: {bib_file: gone.bib}}", 'cannot find the .bib file "gone.bib"'),
        ("site_name: S\nplugins: {bibplug: {bib_file: refs.bib}}\nhooks: [hook.py]", "read this site: broken hook"),
    ],
)
def test_a_site_that_cannot_be_read(site, check, config, message):
    hook = "def on_files(*_, **__):\n    raise ValueError('broken hook')"
    site.write({"mkdocs.yml": config, "index.md": "", "hook.py": hook})
    status, out, err = check()
    assert (status, out, err.count("\n")) == (2, [], 1)
    assert message in err


@pytest.mark.parametrize(
    ("config", "fault"),
    [
        ('markdown_extensions.bibplug = {bib_file = "refs.bib"}', None),
        ('plugins.bibplug = {bib_file = "refs.bib"}', "Zensical ignores plugins, and will show raw keys"),
        ('plugins = [{bibplug = {style = "alpha"}}]\nmarkdown_extensions.bibplug.bib_file = "refs.bib"', "move style"),
        ('markdown_extensions.bibplug = {bib_file = "refs.bib", scope = "site"}', 'add "docs" to `watch`'),
    ],
)
def test_a_zensical_site(site, config, fault):
    pytest.importorskip("zensical")
    toml = f'[project]\nsite_name = "Site"\nwatch = ["refs.bib"]\n{config}'
    site.write({"zensical.toml": toml, "index.md": "---\nnocite: [dunes, waves]\n---\n[@mops; @tides]"})
    status, output = site.run("bibplug", "check", "--uncited")
    lines = output.splitlines()
    assert (status, len(lines)) == (1, 3 if fault else 2), output
    assert {f"docs/index.md:4: {UNKNOWN}", 'refs.bib:3: warning: no page cites "maps" [uncited]'} <= set(lines)
    assert not fault or fault in output
