Optimal - objective value 6
      0 row 1 0
**    0 x 4 0
      1 y 1 2
