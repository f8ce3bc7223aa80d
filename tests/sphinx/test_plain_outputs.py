"""Labels and anchors in the text builder and in sphinx-markdown-builder."""


def test_text_indents_an_entry_by_its_label_unless_that_is_long(site):
    long_key = "k" * 66
    bib = "".join(f"@misc{{{key}, title = {{{'Word ' * 20}}}}}" for key in ("abc", long_key))
    lines = site.create(".. bibliography::\n   :all:", bib, bibtex_key_as_label=True).build_quietly().raw("index.txt")
    assert "\n[abc] Word word" in lines
    assert "\n      word word" in lines
    assert f"\n[{long_key}]\nWord word" in lines
