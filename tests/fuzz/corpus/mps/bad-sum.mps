ROWS
 N z
 L c
COLUMNS
 x c 6e19
 x c 6e19
ENDATA
