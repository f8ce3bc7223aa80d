"""The planner, which knows no host: from what each page asks for, to what each page shows.

A host gives ``plan.Plan`` the ``records`` of its pages, their ``page_order`` and its own ``conventions``. It gets back
``results``: the lists, each citation's text and target, anchors and back-links.
"""
