%% Sort by label, but with the whole year, so that [BW99] comes before [BW02].

FUNCTION {key.by.tag.and.year}
{ name.tag duplicate$
  #2 year.digits * 'label.text :=
  #4 year.digits * folded.text 'label.group :=
  label.group work.key with.field set.sort.key
}

ITERATE {key.by.tag.and.year}
SORT
