%% The months by number, since a style cannot look up its own macros.

FUNCTION {month.name}  % (digits -- text), or "" for no month
{ 'month.digits :=  ""
  "01" "January" or.month  "02" "February" or.month  "03" "March" or.month
  "04" "April" or.month  "05" "May" or.month  "06" "June" or.month
  "07" "July" or.month  "08" "August" or.month  "09" "September" or.month
  "10" "October" or.month  "11" "November" or.month  "12" "December" or.month
}
