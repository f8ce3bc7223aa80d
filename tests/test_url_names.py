"""What may be shown of a URL."""

import random

import pytest

from bibplug.url_names import public_name


@pytest.mark.parametrize(
    ("url", "name"),
    [
        ("https://example.org/refs.bib", "https://example.org/refs.bib"),
        ("http://[::1]:8000/refs.bib", "http://[::1]:8000/refs.bib"),
        ("https://example.org/lab/repo@1.0/refs.bib", "https://example.org/lab/repo@1.0/refs.bib"),
        ("https://example.org/${FOLDER}/refs.bib", "https://example.org/${FOLDER}/refs.bib"),
        ("https://example.org/r?sig=sesame&jwt=a.b&tag=x", "https://example.org/r?sig=...&jwt=...&tag=..."),
        ("https://example.org/r?sesame&c2VzYW1l==&c2VzYW1lcw=", "https://example.org/r?...&...&..."),
        ("https://example.org/r;jsessionid=sesame/a#token=sesame", "https://example.org/r;jsessionid=.../a"),
        ("https://sesame@example.org/r", "https://example.org/r"),
        ("https://ada:ses@me@example.org:8443/r?to=a@b&k=sesame", "https://example.org:8443/r?to=...&k=..."),
        ("https://ada:ses/ame@example.org/r", "https://...example.org/r"),
        ("https://ada:ses?ame@example.org/r", "https://..."),
        ("https://ada:12#34@example.org/r", "https://..."),
    ],
)
def test_a_public_name(url, name):
    assert public_name(url) == public_name(name) == name


def test_no_password_shows_whatever_is_in_it():
    generator = random.Random(1)
    for _ in range(2_000):
        password = "S" + "".join(generator.choices("S:@%[] =&;", k=3)) + generator.choice("/?#S") + "S"
        assert "S" not in public_name(f"https://S:{password}@example.org/refs.bib?key=S"), password
