%% The entry types in IEEE's layout.

FUNCTION {article}
{ required.authors required.title
  journal in.italics "journal" or.warn with.numbering with.pages with.required.date
  write.quoted.entry
}

% Books, whole or in part

FUNCTION {whole.book}  % (-- text)
{ the.authors the.editors or.else "author and editor" or.warn
  with.book.title with.edition with.series
  author empty$ 'skip$ { the.editors with.comma } if$
  with.required.imprint with.numbering
}

FUNCTION {book} { whole.book write.entry }

FUNCTION {inbook} { whole.book the.passage "chapter and pages" or.warn with.comma write.entry }

FUNCTION {incollection}
{ required.authors required.title
  in.booktitle with.edition with.series the.editors with.comma
  with.required.imprint with.numbering the.passage with.comma
  write.quoted.entry
}

% Conferences

FUNCTION {inproceedings}
{ required.authors required.title
  in.booktitle with.series the.editors with.comma with.numbering with.meeting with.pages
  write.quoted.entry
}

FUNCTION {proceedings}
{ the.editors with.book.title with.series with.numbering with.meeting write.entry }

% Theses and reports

FUNCTION {write.thesis}  % (authors title usual.kind --)
{ type swap$ or.else school "school" or.warn with.comma address with.comma with.required.date
  write.quoted.entry
}

FUNCTION {mastersthesis} { required.authors required.title "Master's thesis" write.thesis }
FUNCTION {phdthesis} { required.authors required.title "Ph.D. dissertation" write.thesis }

FUNCTION {techreport}
{ required.authors required.title
  institution "institution" or.warn address with.comma
  type "Tech. Rep." or.else number "~" joined.by with.comma with.version with.required.date
  write.quoted.entry
}

% The rest

FUNCTION {manual} { the.authors with.book.title with.edition with.source with.date write.entry }

FUNCTION {booklet} { the.authors required.title "" with.source with.date write.quoted.entry }

FUNCTION {unpublished}
{ required.authors required.title "" with.date write.quoted.entry
  note "note" or.warn pop$
}

FUNCTION {misc}
{ the.authors title sentence.case "" with.version with.source with.pages with.date write.quoted.entry
  warn.if.blank
}

% Programs and data

% "A. Lee. Title. (version 1.2, May 2020). Publisher."
FUNCTION {software}
{ the.authors write.block
  title in.italics write.block
  "" with.version with.date in.parentheses write.block
  howpublished the.repository with.comma write.entry
}

% "A. Lee, May 2020, ``Title,'' version 2, Publisher."
FUNCTION {dataset}
{ the.authors with.date title sentence.case
  "" with.version howpublished with.comma the.repository with.comma write.quoted.entry
}
