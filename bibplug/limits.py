"""Bounds on what input can make us do, each set well above real use."""

#: Bytes in one .bib, .bst or .aux file, or in one download.
FILE_SIZE = 100_000_000
#: Braces open at once in a .bib value or in TeX.
BRACE_DEPTH = 1_000
#: Characters in one field, @string or string of a style.
STRING_LENGTH = 10_000_000
#: Characters that all the abbreviations of a database expand to.
TOTAL_LENGTH = 200_000_000
#: Seconds that a server may stay silent.
DOWNLOAD_SILENCE = 20
#: Seconds for all the pages of one URL, with any pauses that the server asks for.
DOWNLOAD_TIME = 180
#: Pages of one URL.
DOWNLOAD_PAGES = 1_000
#: Redirects of one page.
DOWNLOAD_REDIRECTS = 10
