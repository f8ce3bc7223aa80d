%% The months by number, since a style cannot look up its own macros.

FUNCTION {month.name}  % (digits -- text), or "" for no month
{ 'month.digits :=  ""
  "01" "Jan." or.month  "02" "Feb." or.month  "03" "Mar." or.month
  "04" "Apr." or.month  "05" "May" or.month  "06" "Jun." or.month
  "07" "Jul." or.month  "08" "Aug." or.month  "09" "Sep." or.month
  "10" "Oct." or.month  "11" "Nov." or.month  "12" "Dec." or.month
}
