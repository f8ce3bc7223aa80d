%% Lists of names end "A and B", "A, B, and C" or "A, B et al.", the last in italics.
%% Of more than six, only the first is printed, unless bibplug's "max_authors" setting is in use.

FUNCTION {most.names} { #1000000 }
FUNCTION {most.names.before.et.al} { #6 }

FUNCTION {list.ending}  % (last.name -- text)
{ duplicate$ "others" =
    { pop$ " " word.et.al in.italics * }
    { name.count #2 > 'comma.before.and { "" } if$ " " * word.and * " " * swap$ * }
  if$
}
