%% Titles and lists of names, as they are filed.

FUNCTION {filed.title}  % (-- text)
{ title "" or.else without.the
  duplicate$ #1 #3 substring$ "An " = { #4 global.max$ substring$ } 'skip$ if$
  duplicate$ #1 #2 substring$ "A " = { #3 global.max$ substring$ } 'skip$ if$
}

FUNCTION {filed.names}  % (names -- text)
{ open.names
  ""
    { name.index name.count < }
    { filed.name * "   " * next.name }
  while$
  filed.name duplicate$ "others" = { pop$ "et al" } 'skip$ if$ *
}
