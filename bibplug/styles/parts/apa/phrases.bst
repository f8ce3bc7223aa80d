%% The phrases of a reference in the manner of APA's seventh edition. An entry
%% with a crossref prints what it inherits instead of citing its parent.

FUNCTION {marked.editors} { " (Ed.)" " (Eds.)" editors.called }  % (-- text)

% Whoever stands first in the entry. If nobody does, the title will.
FUNCTION {the.creator}  % (-- text)
{ author empty$
    { marked.editors organization or.else key or.else }
    { author name.list }
  if$
}

% Editors named later in the entry, unless they stand first already.
FUNCTION {later.editors}  % (singular plural -- text)
{ #1 'initials.lead :=
  author empty$ { pop$ pop$ "" } 'editors.called if$
  #0 'initials.lead :=
}

% A publisher is left out when it is also the author.
FUNCTION {unless.creator}  % (text -- text)
{ "" or.else duplicate$ purify$
  author editor or.else organization or.else "" or.else purify$ =
    { pop$ "" }
    'skip$
  if$
}

% "2002a", but "n.d.-a" and "in press-a"
FUNCTION {with.letter}  % (year -- text)
{ duplicate$ purify$ #-1 #1 substring$ is.digit { "" } { "-" } if$
  label.letter swap$ joined.by
}

FUNCTION {write.date} { year word.no.date or.else with.letter in.parentheses write.block }

FUNCTION {write.heading}  % (title --)
{ the.creator duplicate$ empty$
    { pop$ write.block write.date }
    { write.block write.date write.block }
  if$
}

% Many entries end howpublished with their url.
FUNCTION {url.is.printed}  % (-- flag)
{ url "" or.else purify$ duplicate$ text.length$
  howpublished "" or.else purify$ swap$ #-1 swap$ substring$ =
}

% Only a work without a date of its own is likely to have changed since it was read.
FUNCTION {write.retrieval}
{ year empty$ access.date is.given + #2 =
    { "Retrieved " access.date *
      url empty$ url.is.printed +
        'write.block
        { ", from \providecommand{\url}[1]{#1}\url{" * url * "}" * write.verbatim }
      if$
    }
    'skip$
  if$
}

FUNCTION {write.notes} { note write.block write.retrieval }

FUNCTION {write.source} { write.block write.notes }  % (text --)

FUNCTION {require.author} { author "author" or.warn pop$ }
FUNCTION {require.year} { year "year" or.warn pop$ }

% A work that stands alone keeps its capitals. Databases seldom protect them with
% braces, since the classic styles leave the titles of books alone.
FUNCTION {whole.title} { title in.italics "title" or.warn }    % (-- text)
FUNCTION {part.title} { title sentence.case "title" or.warn }  % (-- text)

FUNCTION {with.aside} { in.parentheses with.space }             % (text aside -- text)
FUNCTION {with.description} { "[" "]" enclosed.in with.space }  % (text description -- text)

FUNCTION {edition.and.version} { short.edition "Version" the.version with.comma }  % (-- text)

% "3--7" or "Article 142"
FUNCTION {place.in.issue}  % (-- text)
{ article.number "Article~" led.by page.range unless.article.number with.comma }

% "2nd ed., Series, Vol. 3"
FUNCTION {book.details}  % (-- text)
{ edition.and.version series with.comma
  volume "Vol.~" led.by with.comma number "No.~" led.by with.comma
}

% "Chapter 2, pp. 3--7". The type field can name some other division.
FUNCTION {the.passage}  % (-- text)
{ chapter type "Chapter" or.else "~" * led.by
  article.number "Article~" led.by with.comma short.pages unless.article.number with.comma
}

% "In J. Berg (Ed.), Book (2nd ed., pp. 3--7)"
FUNCTION {containing.book}  % (-- text)
{ " (Ed.)" " (Eds.)" later.editors
  booktitle in.italics "booktitle" or.warn with.comma "In " led.by
  book.details the.passage with.comma with.aside
}

FUNCTION {required.publisher} { publisher "publisher" or.warn unless.creator }  % (-- text)
FUNCTION {any.publisher} { publisher organization or.else unless.creator }      % (-- text)
