%% Labels from the first surname: "Jones" for Jones and Wu, "Krist" for Kristiansen.

STRINGS { tag.source }

% The first five letters or digits, without their accents.
FUNCTION {bare.tag}  % (text -- text)
{ purify$ 'tag.source :=
  ""
    { duplicate$ text.length$ #5 < tag.source is.given + #2 = }
    { tag.source #1 #1 substring$ "" or.else *
      tag.source #2 global.max$ substring$ 'tag.source :=
    }
  while$
}

% Accents stay, unless a space or a sign has to be taken out: "OBrie", "RCore".
FUNCTION {cut.to.tag}  % (text -- text)
{ duplicate$ #5 text.prefix$
  duplicate$ bare.tag text.length$ swap$ text.length$ <
    'bare.tag
    { #5 text.prefix$ }
  if$
}

FUNCTION {cite.tag} { cite$ bare.tag }                          % (-- text)
FUNCTION {people.tag} { open.names "{ll}" name.as cut.to.tag }  % (names -- text)

FUNCTION {write.label.macros} { skip$ }
