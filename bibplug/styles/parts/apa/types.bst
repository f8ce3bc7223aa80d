%% The entry types in the manner of APA, which prints no addresses and no months.

FUNCTION {begin.part} { require.author require.year part.title write.heading }

FUNCTION {article}
{ begin.part
  journal in.italics "journal" or.warn
  volume in.italics number in.parentheses * with.comma place.in.issue with.comma
  write.source
}

% Books, whole or in part

FUNCTION {write.book}  % (passage --)
{ author editor or.else "author and editor" or.warn pop$
  require.year
  book.details swap$ with.comma
  ", Ed." ", Eds." later.editors swap$ "; " joined.by
  whole.title swap$ with.aside write.heading
  required.publisher write.source
}

FUNCTION {book} { "" write.book }
FUNCTION {inbook} { the.passage "chapter and pages" or.warn write.book }
FUNCTION {incollection} { begin.part containing.book write.block required.publisher write.source }

% Conferences

FUNCTION {inproceedings} { begin.part containing.book write.block any.publisher write.source }

FUNCTION {proceedings}
{ require.year whole.title book.details with.aside write.heading any.publisher write.source }

% Theses and reports

FUNCTION {write.thesis}  % (usual.kind --)
{ require.author require.year
  whole.title swap$ type swap$ or.else school "school" or.warn with.comma with.description
  write.heading write.notes
}

FUNCTION {mastersthesis} { "Master's thesis" write.thesis }
FUNCTION {phdthesis} { "Doctoral dissertation" write.thesis }

FUNCTION {techreport}
{ require.author require.year
  whole.title "Version" the.version with.aside
  number empty$
    { type with.description }
    { type "Report" or.else " No.~" * number * with.aside }
  if$
  write.heading
  institution "institution" or.warn unless.creator write.source
}

% The rest

FUNCTION {write.loose.source}
{ howpublished write.block organization unless.creator write.source }

FUNCTION {manual} { whole.title edition.and.version with.aside write.heading write.loose.source }
FUNCTION {booklet} { whole.title write.heading write.loose.source }
FUNCTION {unpublished} { require.author whole.title write.heading note "note" or.warn pop$ write.notes }

FUNCTION {misc}
{ title in.italics "Version" the.version with.aside write.heading write.loose.source warn.if.blank }

% Programs and data

FUNCTION {write.deposit}  % (usual.kind --)
{ title in.italics "Version" the.version with.aside
  swap$ type swap$ or.else with.description write.heading
  howpublished write.block the.repository unless.creator write.source
}

FUNCTION {software} { "Computer software" write.deposit }
FUNCTION {dataset} { "Data set" write.deposit }
