%% Sort by the names as printed, then year (undated works first), then title.
%% Works that would be cited alike share a group, wherever they fall.

% Cut short, so that a list of hundreds leaves room in the key for what follows.
FUNCTION {within.key} { folded.text #1 entry.max$ #100 - substring$ }  % (text -- text)

FUNCTION {key.by.creator}
{ cited.people empty$
    { organization key or.else "" or.else without.the filed.title or.else }
    { cited.people filed.names }
  if$
  within.key year "" or.else filed.title with.field folded.text with.field set.sort.key
  cited.name within.key cited.year folded.text #1 #50 substring$ with.field 'label.group :=
}

ITERATE {key.by.creator}
SORT
