%% Lists of names end "A, B, & C". Of more than twenty, nineteen and the last are printed.

FUNCTION {most.names} { #20 }

% "Berg, J., & Wu, B." has a comma that "J. Berg & B. Wu" and "Gull Press & Wave Society" do not need.
FUNCTION {ends.without.comma}  % (-- flag)
{ name.count #2 =
    { initials.lead  the.names #1 "{ff}" format.name$ empty$ + }
    { #0 }
  if$
}

FUNCTION {list.ending}  % (last.name -- text)
{ duplicate$ "others" =
    { pop$ comma.before.et.al " " word.et.al * }
    { "," swap$ name.count most.names > { " .~.~. " } { " \& " } if$ swap$ * }
  if$
  ends.without.comma { swap$ pop$ } { * } if$
}
