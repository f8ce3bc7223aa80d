%% Types that borrow another's layout, and then the database.

FUNCTION {conference} { inproceedings }
FUNCTION {default.type} { misc }

READ
