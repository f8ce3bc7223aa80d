"""The one stylesheet and the one script that every host gives its pages."""

from pathlib import Path

FILES = (Path(__file__).with_name("bibplug.css"), Path(__file__).with_name("bibplug.js"))
