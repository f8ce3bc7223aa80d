%% What APA and IEEE both say of works that are published online.

% "Version 1.2", whether or not the field has the word.
FUNCTION {the.version}  % (word -- text)
{ version "" or.else
  duplicate$ #1 #8 substring$ "l" change.case$ "version " = { #9 global.max$ substring$ } 'skip$ if$
  swap$ "~" * led.by
}

% ADS gives a preprint's number as that of an article.
FUNCTION {article.number}  % (-- text)
{ eid articleno or.else "" or.else
  duplicate$ #1 #5 substring$ "arXiv" = { pop$ "" } 'skip$ if$
}

% Many exports repeat the article's number as its page.
FUNCTION {unless.article.number}  % (text -- text)
{ pages "" or.else purify$ article.number purify$ = { pop$ "" } 'skip$ if$ }

% Whoever holds a program or a data set.
FUNCTION {the.repository} { publisher organization or.else institution or.else journal or.else }  % (-- text)

STRINGS { month.digits }

FUNCTION {or.month}  % (text digits name -- text)
{ swap$ month.digits = { swap$ pop$ } 'pop$ if$ }
