%% Building text. A missing field may stand wherever an empty string may.

FUNCTION {is.given} { empty$ #0 = }  % (text -- flag)

FUNCTION {or.else}  % (text fallback -- text)
{ swap$ duplicate$ empty$ 'pop$ { swap$ pop$ } if$ }

STRINGS { the.joint }

% The joint goes in only when there is something on both sides of it.
FUNCTION {joined.by}  % (left right joint -- text)
{ 'the.joint :=
  duplicate$ empty$
    'pop$
    { swap$ duplicate$ empty$ 'pop$ { the.joint * swap$ * } if$ }
  if$
}

FUNCTION {with.comma} { ", " joined.by }  % (left right -- text)
FUNCTION {with.space} { " " joined.by }   % (left right -- text)

FUNCTION {with.sentence}  % (left right -- text)
{ duplicate$ empty$ 'pop$ { swap$ "" or.else add.period$ swap$ with.space } if$ }

STRINGS { the.opening the.closing }

FUNCTION {enclosed.in}  % (text opening closing -- text), or "" for no text
{ 'the.closing := 'the.opening :=
  duplicate$ empty$ { pop$ "" } { the.opening swap$ * the.closing * } if$
}

FUNCTION {led.by} { "" enclosed.in }               % (text opening -- text)
FUNCTION {in.italics} { "{\em " "}" enclosed.in }  % (text -- text)
FUNCTION {in.parentheses} { "(" ")" enclosed.in }  % (text -- text)

FUNCTION {sentence.case} { "" or.else "t" change.case$ }  % (text -- text)

% A number of one or two digits must not start a line.
FUNCTION {with.number}  % (word number -- text)
{ swap$ 'the.opening :=
  duplicate$ text.length$ #2 > { " " } { "~" } if$
  the.opening swap$ * swap$ *
}
