"""From keys to reference lists and citations. A host reaches all of it through ``library.Library``.

``works``       what can be said of a work from its entry alone: its people, capitals, links and details
``formatters``  the kinds of style, behind one interface
``lists``       one list from its keys: its order, labels and letters
``text``        the text of one citation
"""
