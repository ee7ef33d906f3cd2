\Problem name: small
Maximize
 profit: 3 x + 2.5e0 y[a-b] - 2d1 + 10
Subject To
 wood: 2 x + y[a-b] <= 14
 mix: -2 <= x - z <= 4
 x + 1 >= 0.5 * z
 two: x + z <= 7
 \ the lower side of the same row:
 x + z >= 1
 two: x ≥ -inf
Bounds
 -5 <= x <= 8
 z free
 d1 = 2
Generals
 x
Binaries
 b
End
