%% The short forms that APA and IEEE share: "2nd ed." and "pp. 3--7".

FUNCTION {short.pages}  % (-- text)
{ page.range several.pages { "pp.~" } { "p.~" } if$ led.by }

FUNCTION {is.digit}  % (character -- flag)
{ duplicate$ empty$
    { pop$ #0 }
    { chr.to.int$ duplicate$ #47 > swap$ #58 < + #2 = }
  if$
}

STRINGS { edition.text }

FUNCTION {read.edition.as}  % (word number --)
{ swap$ edition.text "l" change.case$ = { 'edition.text := } 'pop$ if$ }

% Many databases write "2nd edition" where "2nd" is meant.
FUNCTION {without.edition.word}  % (text -- text)
{ duplicate$ "l" change.case$ #-1 #8 substring$ " edition" =
    { #-9 global.max$ substring$ }
    { duplicate$ #-1 #4 substring$ " ed." = { #-5 global.max$ substring$ } 'skip$ if$ }
  if$
}

% What turns the edition's number into an ordinal.
FUNCTION {ordinal.ending}  % (-- text)
{ "th"
  edition.text #-2 #1 substring$ "1" =
    'skip$
    { edition.text #-1 #1 substring$ "1" = { pop$ "st" } 'skip$ if$
      edition.text #-1 #1 substring$ "2" = { pop$ "nd" } 'skip$ if$
      edition.text #-1 #1 substring$ "3" = { pop$ "rd" } 'skip$ if$
    }
  if$
}

% One or two digits. Anything longer is a year or a version.
FUNCTION {edition.is.number}  % (-- flag)
{ edition.text #1 #1 substring$ is.digit
  edition.text #-1 #1 substring$ is.digit +
  edition.text #3 #1 substring$ "" = +
  #3 =
}

FUNCTION {short.edition}  % (-- text)
{ edition "" or.else without.edition.word 'edition.text :=
  "first" "1" read.edition.as    "second" "2" read.edition.as
  "third" "3" read.edition.as    "fourth" "4" read.edition.as
  "fifth" "5" read.edition.as    "sixth" "6" read.edition.as
  "seventh" "7" read.edition.as  "eighth" "8" read.edition.as
  "ninth" "9" read.edition.as    "tenth" "10" read.edition.as
  edition.text edition.is.number { ordinal.ending * } 'skip$ if$
  "" "~ed." enclosed.in
}
