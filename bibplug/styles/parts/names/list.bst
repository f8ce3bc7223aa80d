%% A whole field of names. Past most.names, those before the last are left out.

FUNCTION {name.list}  % (names -- text)
{ duplicate$ empty$
    { pop$ "" }
    { open.names
      printed.name
        { next.name  name.index name.count < name.index most.names < + #2 = }
        { ", " * printed.name * }
      while$
      name.count #1 >
        { name.count 'name.index :=  printed.name list.ending * }
        'skip$
      if$
    }
  if$
}

% The editors, followed by whichever word fits their number.
FUNCTION {editors.called}  % (singular plural -- text)
{ editor empty$
    { pop$ pop$ "" }
    { editor num.names$ #1 > 'swap$ 'skip$ if$ pop$  editor name.list swap$ * }
  if$
}
