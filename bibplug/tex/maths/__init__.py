"""Formulas. Start at ``formula.py``, which is loaded only when an entry has one."""
