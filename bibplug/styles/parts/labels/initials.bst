%% Labels from initials: "Ber" for Berg, "BW" for Berg and Wu, "BWJ+" for five or more.

INTEGERS { uses.plus.sign }

FUNCTION {cut.to.tag} { #3 text.prefix$ }       % (text -- text)
FUNCTION {cite.tag} { cite$ #1 #3 substring$ }  % (-- text)

FUNCTION {surname.initials} { "{v{}}{l{}}" name.as }  % (-- text)

FUNCTION {plus.sign} { #1 'uses.plus.sign :=  "{\etalchar{+}}" }  % (-- text)

FUNCTION {lone.tag}  % (-- text)
{ surname.initials
  duplicate$ text.length$ #1 > 'skip$ { pop$ "{ll}" name.as cut.to.tag } if$
}

FUNCTION {team.tag}  % (-- text)
{ ""
    { name.index name.count < name.index #4 < + #2 = }
    { surname.initials * next.name }
  while$
  name.count #4 >
    'plus.sign
    { name.is.others 'plus.sign 'surname.initials if$ }
  if$
  *
}

FUNCTION {people.tag}  % (names -- text)
{ open.names name.count #1 > 'team.tag 'lone.tag if$ }

FUNCTION {write.label.macros}
{ uses.plus.sign { "\newcommand{\etalchar}[1]{$^{#1}$}" write$ newline$ } 'skip$ if$ }
