%% Label each entry. Labels that look alike share a group, whatever their century.

FUNCTION {label.entry}
{ name.tag #2 year.digits * 'label.text :=
  label.text folded.text 'label.group :=
}

ITERATE {label.entry}
