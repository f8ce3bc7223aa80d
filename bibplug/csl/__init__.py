"""CSL styles, which Pandoc runs. Nothing imports this package for a .bst style.

``style``       reads a .csl file, and the parent of a dependent one; ``traits`` tells what its XML declares
``variants``    makes the copies of a style that Pandoc is given
``references``  turns our entries into CSL's variables, with ``titles`` for their letter case
``entries``     reads the bibliography that comes back
``pandoc``      finds the program and runs it; ``inlines`` converts its JSON to and from rich text
"""
