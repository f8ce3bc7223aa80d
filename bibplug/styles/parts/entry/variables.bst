  }
  %% What the style works out for each entry.
  { list.position    % where the entry belongs, while it is sorted some other way
    called.nameless  % 1 once sorting has warned that nobody is named
  }
  { label.text       % "BW02", for styles that print such a label
    label.group      % equal for entries that need a letter to tell them apart
    label.letter     % that letter
  }
