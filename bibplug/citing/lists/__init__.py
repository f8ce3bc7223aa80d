"""Making a reference list: its order, groups, labels, and the letters of 2002a and 2002b."""
