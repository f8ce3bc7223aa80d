%% After z come {, | and so on through ASCII. That is a fault of TeX's alpha
%% style, and is kept only where the two must agree to the byte.

FUNCTION {nth.letter} { #96 + int.to.chr$ }  % (number -- text)
