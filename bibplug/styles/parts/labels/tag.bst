%% The part of a label before the year.

FUNCTION {name.tag}  % (-- text)
{ credited.people duplicate$ empty$
    { pop$
      key credited.body or.else empty$
        'cite.tag
        { key credited.body without.the or.else cut.to.tag }
      if$
    }
    'people.tag
  if$
}
