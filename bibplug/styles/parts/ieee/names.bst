%% Lists of names end "A and B", "A, B, and C" or "A, B et al.", the last in italics.

FUNCTION {most.names} { #1000000 }

FUNCTION {list.ending}  % (last.name -- text)
{ duplicate$ "others" =
    { pop$ " {\em et~al.}" }
    { name.count #2 > { ", and " } { " and " } if$ swap$ * }
  if$
}
