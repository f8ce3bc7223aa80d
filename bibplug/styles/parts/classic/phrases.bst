%% The phrases of BibTeX's classic layout.

FUNCTION {the.editors} { ", editor" ", editors" editors.called }  % (-- text)

FUNCTION {plain.title} { title sentence.case "title" or.warn }  % (-- text)
FUNCTION {italic.title} { title in.italics "title" or.warn }    % (-- text)

FUNCTION {the.date}  % (-- text)
{ year empty$ month is.given + #2 =
    { "there's a month but no year" warn.of }
    'skip$
  if$
  month year with.space
}

FUNCTION {with.date} { the.date with.comma }                          % (text -- text)
FUNCTION {with.required.date} { the.date "year" or.warn with.comma }  % (text -- text)

% "page 3" or "pages 3--7"
FUNCTION {the.pages}  % (-- text)
{ pages empty$
    { "" }
    { page.range several.pages { "pages" } { "page" } if$ swap$ with.number }
  if$
}

% "chapter 2, pages 3--7". The type field can name some other division.
FUNCTION {the.passage}  % (-- text)
{ chapter empty$
    { "" }
    { type "chapter" or.else "l" change.case$ chapter with.number }
  if$
  the.pages with.comma
}

% "12(3):101--118"
FUNCTION {place.in.journal}  % (-- text)
{ volume empty$ number is.given + #2 =
    { "there's a number but no volume" warn.of }
    'skip$
  if$
  volume "" or.else number in.parentheses *
  duplicate$ empty$ { pop$ the.pages } { page.range ":" joined.by } if$
}

% "volume 2 of Series"
FUNCTION {with.volume}  % (text -- text)
{ volume empty$
    'skip$
    { "volume" volume with.number series in.italics " of " joined.by with.comma
      number empty$ 'skip$ { "can't use both volume and number fields" warn.of } if$
    }
  if$
}

% "number 5 in Series", with a capital when it opens the sentence.
FUNCTION {with.series.number}  % (text -- text)
{ duplicate$ empty$ { "Number" } { "number" } if$ number with.number
  series empty$ { "there's a number but no series" warn.of } { " in " * series * } if$
  with.comma
}

% Adds nothing where with.volume has named the series already.
FUNCTION {with.series}  % (text -- text)
{ volume empty$
    { number empty$ { series with.comma } 'with.series.number if$ }
    'skip$
  if$
}

FUNCTION {with.edition}  % (text -- text)
{ edition empty$
    'skip$
    { duplicate$ empty$ { edition "t" } { edition "l" } if$ change.case$
      " edition" * with.comma
    }
  if$
}

% "Publisher, Address, second edition, May 2002"
FUNCTION {the.imprint}  % (-- text)
{ publisher "publisher" or.warn address with.comma with.edition with.required.date }

% "In A. Berg, editor, Book, volume 2 of Series"
FUNCTION {containing.book}  % (-- text)
{ booktitle empty$ { "" } { "In " the.editors booktitle in.italics with.comma * } if$
  "booktitle" or.warn with.volume with.series
}

% The date follows the place of a meeting if that is known, and else its sponsors.
FUNCTION {with.meeting}  % (text sponsors -- text)
{ address empty$
    { duplicate$ empty$
        { pop$ with.required.date }
        { with.required.date with.sentence }
      if$
    }
    { swap$ address with.comma with.required.date swap$ with.sentence }
  if$
}

% "Technical Report 17", or "Technical report" when it has no number.
FUNCTION {report.name}  % (-- text)
{ type "Technical Report" or.else
  number empty$ 'sentence.case { number with.number } if$
}
