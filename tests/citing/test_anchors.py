import random
import re

from bibplug.citing.anchors import entry_anchor


def test_anchors_never_change():
    """Links from other sites depend on these."""
    assert entry_anchor("Knuth_1984-a") == "cite-Knuth_1984-a"
    # The checksum is the key's CRC-32, as gzip computes it.
    assert entry_anchor("DBLP:conf/x/Lee+20") == "cite-DBLP-conf-x-Lee-20--d7cd3832"


def test_anchors_are_safe_and_distinct():
    generator = random.Random(1)
    keys = {"".join(generator.choices("aA1-_:/+ é<%", k=generator.randint(1, 5))) for _ in range(5000)}
    anchors = {entry_anchor(key, *scope) for key in keys for scope in ([], ["a"], ["a/b"])}
    assert len(anchors) == 3 * len(keys)
    assert all(re.fullmatch(r"[a-z][A-Za-z0-9_-]*\w", anchor) for anchor in anchors)
