"""What a card leaves out of a long entry."""

import pytest

from bibplug.citing.model import Reference
from bibplug.richtext import Font, Link, Span, plain_text
from bibplug.writers.cards import with_fewer_names
from bibplug.writers.html_lists import tooltip_attributes

REST = (" “Tides, waves, and a merger,” ", Span(Font.EMPHASIS, ("Sea",)), ", vol. 1, no. 2, pp. 3–4, 2016, ")
LINK = Link("https://example.org/", ("online",))


@pytest.mark.parametrize("count", [120, 121, 3000])
@pytest.mark.parametrize("separator", [", ", "; ", " and ", "、"])
@pytest.mark.parametrize("form", ["Ann Lee{}", "Lee{}, A."])
def test_whole_names_are_left_out_and_nothing_else(form, separator, count):
    names = [form.format(number) for number in range(count)]
    card = with_fewer_names((Span(Font.SMALL_CAPS, (separator.join(names) + ",",)), *REST, LINK))
    first, last = plain_text(card).split("… ")
    assert card[-4:] == (*REST, LINK)
    assert first in {separator.join(names[:kept]) + separator for kept in (2, 4)}
    assert last.split(", “")[0] in {separator.join(names[-kept:]) for kept in range(1, 8)}


def test_a_long_entry_with_few_names_stays_whole():
    entry = ("Ann Lee, Bo Wu, and Cy Roy. " + "A title that goes on for more than a line before it has a comma, " * 30,)
    assert with_fewer_names(entry) == entry


def test_a_link_carries_its_shortened_card_even_to_its_own_page():
    attributes = tooltip_attributes(Reference("k", ("1",), ("Ann Lee, " * 200, *REST, LINK)))
    assert attributes["title"].endswith("2016, online")
    assert attributes["data-bibplug-card"].count("Ann Lee") < 12
