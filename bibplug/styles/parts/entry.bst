%% What a style knows about each entry.
%
% Throughout, a comment such as (left right -- text) lists what a function takes
% from the stack and what it leaves there. Helpers have a dot in their names,
% because BibTeX treats any function as the layout of an entry type of that name.
% Flags are 0 or 1, so "a b +" means a or b, and "a b + #2 =" means a and b.

ENTRY
  { author editor organization institution school publisher address
    title booktitle journal series edition type howpublished
    volume number chapter pages year month note key
  }
  { list.position    % where the entry belongs, while it is sorted some other way
    called.nameless  % 1 once sorting has warned that nobody is named
  }
  { label.text       % "BW02", for styles that print such a label
    label.group      % equal for entries that need a letter to tell them apart
    label.letter     % that letter
  }
