%% Lists of names end "A and B", "A, B, and C" or "A, B, et al."

FUNCTION {most.names} { #1000000 }

FUNCTION {list.ending}  % (last.name -- text)
{ duplicate$ "others" =
    { pop$ comma.before.et.al " " word.et.al * }
    { comma.before.and swap$ " " word.and * " " * swap$ * }
  if$
  name.count #2 > { * } { swap$ pop$ } if$
}
