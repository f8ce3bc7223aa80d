%% Warnings about an entry, in the words that editors and build tools look for.

FUNCTION {warn.of} { " in " * cite$ * warning$ }  % (problem --)

FUNCTION {or.warn}  % (text field.name -- text)
{ swap$ duplicate$ empty$ { swap$ "empty " swap$ * warn.of } { swap$ pop$ } if$ }

% A misc entry requires no one field, but should have something to print.
FUNCTION {warn.if.blank}
{ author title or.else howpublished or.else year or.else month or.else note or.else
  is.given called.nameless +
    'skip$
    { "all relevant fields are empty" warn.of }
  if$
}
