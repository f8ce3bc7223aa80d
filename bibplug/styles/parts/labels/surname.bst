%% Labels from the first surname: "Jones" for Jones and Wu, "Krist" for Kristiansen.

FUNCTION {tag.length} { #5 }

FUNCTION {people.tag}  % (names -- text)
{ open.names "{ll{}}" name.as tag.length text.prefix$ }

FUNCTION {write.label.macros} { skip$ }
