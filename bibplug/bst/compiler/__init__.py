"""Compiles the functions that a style runs for each entry to Python.

The compiled code handles only what a sound style does with an ordinary entry. At anything else (a wrong type, an
empty stack, a string past a limit) it raises GiveUp; the runner then undoes that entry and interprets it.

The passes, in order:

``tree``            tokens to a tree of branches, loops and calls, with small functions inlined
``effects``         how many values each part of the tree takes from the stack and leaves there
``translate``       the tree to Python source, with the stack in local variables (``frame``, ``expressions``)
``compiled_style``  source to code objects, kept for the life of the style

``runner`` runs the result, with the helpers in ``runtime``.
"""
