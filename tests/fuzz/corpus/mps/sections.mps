* Every section of a linear model.
NAME          small
OBJSENSE
    MAX
OBJNAME profit
ROWS
 N  spare
 N  profit
 L  wood
 G  mix
 E  tie
COLUMNS
    MARKER    'MARKER'  'INTORG'
    x  profit 3  wood 2
    x  mix 1
    y  profit 2.5e0  tie -1  $ a comment
    MARKER    'MARKER'  'INTEND'
    z  wood 1D1  spare 4
       tie 1
    w  mix .5
RHS
    rhs  wood 14  profit -10
    other  mix 1
RANGES
    rng  mix 6  tie -0.1
BOUNDS
 UP bnd x 8
 MI bnd y
 BV bnd z
 FX bnd w 1.5
ENDATA
