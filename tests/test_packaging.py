"""Installed outside the checkout, with only one host beside it, bibplug builds a site."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
BUILDS = {
    "sphinx": ["sphinx", "-q", "-W", "example_site/sphinx", "out"],
    "mkdocs": ["mkdocs", "build", "--strict", "-f", "example_site/mkdocs/mkdocs.yml", "-d", "../../out"],
}


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def copy_of_the_project(source):
    shutil.copytree(ROOT / "bibplug", source / "bibplug")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", ".pre-commit-hooks.yaml"):
        shutil.copy(ROOT / name, source)
    return source


def as_wheel(source):
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", "dist", ".", cwd=source)
    return next(source.glob("dist/*.whl")).as_uri()


def as_git_url(source):
    run("git", "init", "--quiet", cwd=source)
    run("git", "add", ".", cwd=source)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "--quiet", "-m", ".", cwd=source)
    return f"git+file://localhost{source.as_posix()}"  # An older pip takes no URL without a host.


@pytest.mark.parametrize(
    ("host", "absent", "publish"),
    [("sphinx", "markdown", as_wheel), pytest.param("mkdocs", "docutils", as_git_url, marks=pytest.mark.needs("git"))],
)
def test_an_installed_copy_builds_a_site(tmp_path, host, absent, publish):
    source = copy_of_the_project(tmp_path / "source")
    shutil.copytree(ROOT / "example_site", tmp_path / "example_site")
    run(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=tmp_path)
    python = tmp_path / "venv/bin/python"
    install = ["install", "--quiet", "--no-compile", f"bibplug[{host}] @ {publish(source)}"]
    run(sys.executable, "-m", "pip", "--python", python, *install, cwd=tmp_path)
    shutil.rmtree(source)

    run(python, "-m", *BUILDS[host], cwd=tmp_path)
    assert any('role="doc-biblioentry"' in page.read_text("utf-8") for page in tmp_path.glob("out/**/*.html"))
    assert list(tmp_path.glob("out/**/bibplug*.css"))
    assert "Knuth" in run(python.with_name("bibplug"), "render", "example_site/refs.bib", cwd=tmp_path)
    assert list(tmp_path.glob("venv/**/bibplug/py.typed"))
    assert not list(tmp_path.glob(f"venv/**/site-packages/{absent}"))


@pytest.mark.needs("git")
def test_the_hooks_for_pre_commit(tmp_path, monkeypatch):
    pytest.importorskip("pre_commit")
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("PYTHONPATH", raising=False)
    source, project = copy_of_the_project(tmp_path / "source"), tmp_path / "project"
    as_git_url(source)
    hooks = [{"id": "bibplug-check"}, {"id": "bibplug-check-site"}]
    repo = {"repo": source.as_uri(), "rev": run("git", "rev-parse", "HEAD", cwd=source).strip(), "hooks": hooks}
    (project / "docs").mkdir(parents=True)
    run("git", "init", "--quiet", cwd=project)

    def commit(files):
        for name, text in files.items():
            (project / name).write_text(text)
        run("git", "add", ".", cwd=project)
        done = subprocess.run([sys.executable, "-m", "pre_commit", "run"], cwd=project, capture_output=True, text=True)
        return done.returncode, done.stdout

    status, output = commit(
        {
            ".pre-commit-config.yaml": json.dumps({"repos": [repo]}),
            "docs/conf.py": "extensions = ['bibplug', 'myst_parser']\nbibtex_bibfiles = ['refs.bib']",
            "docs/index.md": "{cite}`tool`\n\n```{bibliography}\n```",
            "docs/refs.bib": "@misc{tool, title = {Tool}}",
        }
    )
    assert (status, output.count("Passed")) == (0, 2), output
    status, output = commit({"docs/index.md": "{cite}`toll`", "more.bib": "@misc{a, key = {A} title = {A}}"})
    assert (status, output.count("Failed")) == (1, 2), output
    assert "more.bib:1: warning: a comma is missing" in output
    assert 'docs/index.md:1: warning: could not find bibtex key "toll"' in output
