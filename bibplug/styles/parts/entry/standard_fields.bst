%% The fields that the style reads. The ENTRY command goes on with the variables.
%
% Throughout, a comment such as (left right -- text) lists what a function takes
% from the stack and what it leaves there. Helpers have a dot in their names,
% because BibTeX treats any function as the layout of an entry type of that name.
% Flags are 0 or 1, so "a b +" means a or b, and "a b + #2 =" means a and b.

ENTRY
  { author editor organization institution school publisher address
    title booktitle journal series edition type howpublished
    volume number chapter pages year month note key
