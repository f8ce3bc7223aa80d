%% The entry types in BibTeX's classic layout.

FUNCTION {write.authors} { author name.list "author" or.warn write.block }
FUNCTION {write.byline} { write.authors plain.title write.block }

% Keeps its block even if the names print as nothing, as TeX's styles do.
FUNCTION {write.given.authors} { author name.list add.period$ write.verbatim }

FUNCTION {write.last}  % (text --)
{ write.block note write.block }

% Closes the block only if there is something to open the next one with.
FUNCTION {with.block}  % (text next -- text)
{ duplicate$ empty$ 'pop$ { swap$ write.block } if$ }

FUNCTION {article}
{ write.byline
  crossref missing$
    { journal in.italics "journal" or.warn place.in.journal with.comma with.required.date }
    { parent.journal the.pages with.comma }
  if$
  write.last
}

% Books, whole or in part

FUNCTION {begin.book}  % (-- text)
{ author empty$
    { the.editors "author and editor" or.warn write.block }
    { write.given.authors
      crossref missing$ editor is.given + #2 =
        { "can't use both author and editor fields" warn.of }
        'skip$
      if$
    }
  if$
  italic.title
  crossref missing$ 'with.volume 'skip$ if$
}

FUNCTION {finish.book}  % (text --)
{ write.block
  crossref missing$
    { "" with.series the.imprint with.sentence }
    { parent.set with.edition with.required.date }
  if$
  write.last
}

FUNCTION {book} { begin.book finish.book }

FUNCTION {inbook}
{ begin.book the.passage "chapter and pages" or.warn with.comma finish.book }

FUNCTION {incollection}
{ write.byline
  crossref missing$
    { containing.book the.passage with.comma the.imprint with.sentence }
    { parent.collection the.passage with.comma }
  if$
  write.last
}

% Conferences

FUNCTION {inproceedings}
{ write.byline
  crossref missing$
    { containing.book the.pages with.comma organization publisher with.comma with.meeting }
    { parent.collection the.pages with.comma }
  if$
  write.last
}

FUNCTION {proceedings}
{ the.editors organization or.else write.block
  italic.title with.volume with.series
  editor empty$ { publisher } { organization publisher with.comma } if$ with.meeting
  write.last
}

% Theses and reports

FUNCTION {finish.thesis}  % (usual.kind --)
{ type sentence.case swap$ or.else
  school "school" or.warn with.comma address with.comma with.required.date
  write.last
}

FUNCTION {mastersthesis} { write.byline "Master's thesis" finish.thesis }
FUNCTION {phdthesis} { write.authors italic.title write.block "PhD thesis" finish.thesis }

FUNCTION {techreport}
{ write.byline
  report.name institution "institution" or.warn with.comma address with.comma
  with.required.date write.last
}

% The rest

FUNCTION {manual}
{ author empty$ organization is.given + #2 =
    { organization address with.comma write.block  italic.title }
    { author empty$ 'skip$ 'write.given.authors if$
      italic.title organization address with.comma with.block
    }
  if$
  with.edition with.date write.last
}

FUNCTION {booklet}
{ author name.list write.block
  plain.title howpublished address with.comma with.block with.date write.last
}

FUNCTION {unpublished} { write.byline note "note" or.warn with.date write.block }

FUNCTION {misc}
{ author name.list title sentence.case with.block howpublished with.block
  with.date write.last warn.if.blank
}
