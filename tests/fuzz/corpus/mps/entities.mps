NAME
REFROW
 c
ROWS
 N z
 L c
 G d
COLUMNS
 S2 first 'MARKER' 'SETORG'
 x z 1 c 1
 y z 1 c 2
 m 'MARKER' 'SETEND'
 b z 1 d 1
 u d 3
BOUNDS
 BV b b
 LO b x 2
 SC b x 9
 SI b u 5
SOS
 S1 SOS one 3
  x:1
  u 2
 S2 two
  two x 1 y 2
  one y 4
INDICATORS
 IF d b 1
ENDATA
