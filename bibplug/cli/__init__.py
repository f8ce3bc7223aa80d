"""The ``bibplug`` command. Each subcommand is a module with ``main(arguments) -> int``, imported only when used."""

import os
import sys
from importlib import import_module

from bibplug.diagnostics import BibplugError
from bibplug.version import __version__

_COMMANDS = {
    "render": "format .bib files as a reference list",
    "check": "find faults in .bib files or a site",
    "fetch": "print entries for DOIs and arXiv numbers",
    "styles": "list the styles, or preview an entry in each",
    "bibtex": "stand in for BibTeX in a LaTeX run",
}


def main(arguments: list[str] | None = None) -> int:
    """Run one subcommand and return its exit status."""
    _replace_closed_streams()
    command, *rest = (sys.argv[1:] if arguments is None else arguments) or [""]
    if command == "--version":
        print(f"bibplug {__version__}")
        return 0
    if command not in _COMMANDS:
        return _usage(command)
    try:
        status: int = import_module(f"bibplug.cli.{command}").main(rest)
        sys.stdout.flush()
    except BibplugError as error:
        print(error, file=sys.stderr)
        return 2
    except BrokenPipeError:  # The reader has left, as `head` does.
        _drop_unwritten_output()
        return 1
    except OSError as error:  # The disk is full, for example.
        _drop_unwritten_output()
        print(f"bibplug: error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return status


def _replace_closed_streams() -> None:
    """Python has None for a closed stream, and ``print`` would then mix our messages into the output."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115


def _drop_unwritten_output() -> None:
    """Otherwise Python would try to write it again at exit, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _usage(command: str) -> int:
    asked = command in ("-h", "--help")
    lines = ["usage: bibplug COMMAND [--help] ...", "", *(f"  {name:8}{what}" for name, what in _COMMANDS.items())]
    if command and not asked:
        lines += ["", f"bibplug: error: unknown command {command!r}"]
    print(*lines, sep="\n", file=sys.stdout if asked else sys.stderr)
    return 0 if asked else 2
