%% Lists of names end "A, B, & C". Of more than twenty, nineteen and the last are printed.

FUNCTION {most.names} { #20 }

% "Berg, J., & Wu, B." has a comma that "J. Berg & B. Wu" does not need.
FUNCTION {list.ending}  % (last.name -- text)
{ duplicate$ "others" =
    { pop$ " et~al." }
    { name.count most.names > { " .~.~. " } { " \& " } if$ swap$ * }
  if$
  initials.lead name.count #2 = + #2 = 'skip$ { "," swap$ * } if$
}
