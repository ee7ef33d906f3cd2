NAME          with spaces
ROWS
 N  the cost
 G  a row
COLUMNS
    a column  the cost  1.0            a row     2.0                    0001
RHS
              a row     3.0
BOUNDS
 UI BOUND     a column  4.0
ENDATA
