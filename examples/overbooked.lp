\ A workshop that has promised more than it can make. `coppice explain` finds the promises that clash.
Maximize
 profit: 45 chairs + 110 tables + 30 shelves
Subject To
 wood: 2 chairs + 5 tables <= 110
 varnish: chairs + 2 tables + shelves <= 90
 orders: chairs + tables >= 40
Bounds
 tables >= 12
 shelves <= 25
Generals
 chairs tables shelves
End
