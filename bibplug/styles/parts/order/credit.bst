%% Whom an entry is sorted and labelled under.

FUNCTION {is.whole.book} { type$ "book" = type$ "inbook" = + }  % (-- flag)

FUNCTION {credited.people}  % (-- names)
{ type$ "proceedings" =
    { editor }
    { author empty$ is.whole.book + #2 = { editor } { author } if$ }
  if$
}

% The organization, for the types that print it in place of people.
FUNCTION {credited.body}  % (-- text)
{ type$ "proceedings" = type$ "manual" = + { organization "" or.else } { "" } if$ }
