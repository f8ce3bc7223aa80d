%% After z come aa, ab and so on.

INTEGERS { letters.left letters.carried }

FUNCTION {nth.letter}  % (number -- text)
{ 'letters.left :=
  ""
    { letters.left #0 > }
    { #0 'letters.carried :=
        { letters.left #26 > }
        { letters.left #26 - 'letters.left :=  letters.carried #1 + 'letters.carried := }
      while$
      letters.left #96 + int.to.chr$ swap$ *
      letters.carried 'letters.left :=
    }
  while$
}
