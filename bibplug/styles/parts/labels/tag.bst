%% The part of a label before the year.

FUNCTION {name.tag}  % (-- text)
{ credited.people duplicate$ empty$
    { pop$
      key credited.body or.else empty$
        { cite$ #1 tag.length substring$ }
        { key credited.body without.the or.else tag.length text.prefix$ }
      if$
    }
    'people.tag
  if$
}
