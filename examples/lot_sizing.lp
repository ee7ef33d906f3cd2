\ Two products share one line for six weeks. A week's run makes one product only (SOS1), and a lot
\ of it is at least a minimum size (semi-continuous), with no largest size. Without overtime, which
\ costs 150 for a week, the line makes at most 100 units (indicator). No big-M is needed.
\
\     coppice solve examples/lot_sizing.lp --solution plan.txt
Minimize
 cost: 4 make_a1 + 4 make_a2 + 5 make_a3 + 5 make_a4 + 4 make_a5 + 4 make_a6
     + 6 make_b1 + 6 make_b2 + 6 make_b3 + 7 make_b4 + 7 make_b5 + 6 make_b6
     + stock_a1 + stock_a2 + stock_a3 + stock_a4 + stock_a5 + stock_a6
     + 2 stock_b1 + 2 stock_b2 + 2 stock_b3 + 2 stock_b4 + 2 stock_b5 + 2 stock_b6
     + 150 overtime1 + 150 overtime2 + 150 overtime3 + 150 overtime4 + 150 overtime5 + 150 overtime6
Subject To
 demand_a1: make_a1 - stock_a1 = 40
 demand_a2: stock_a1 + make_a2 - stock_a2 = 30
 demand_a3: stock_a2 + make_a3 - stock_a3 = 55
 demand_a4: stock_a3 + make_a4 - stock_a4 = 20
 demand_a5: stock_a4 + make_a5 - stock_a5 = 60
 demand_a6: stock_a5 + make_a6 - stock_a6 = 45
 demand_b1: make_b1 - stock_b1 = 0
 demand_b2: stock_b1 + make_b2 - stock_b2 = 35
 demand_b3: stock_b2 + make_b3 - stock_b3 = 25
 demand_b4: stock_b3 + make_b4 - stock_b4 = 50
 demand_b5: stock_b4 + make_b5 - stock_b5 = 15
 demand_b6: stock_b5 + make_b6 - stock_b6 = 40
 hours1: overtime1 = 0 -> make_a1 + make_b1 <= 100
 hours2: overtime2 = 0 -> make_a2 + make_b2 <= 100
 hours3: overtime3 = 0 -> make_a3 + make_b3 <= 100
 hours4: overtime4 = 0 -> make_a4 + make_b4 <= 100
 hours5: overtime5 = 0 -> make_a5 + make_b5 <= 100
 hours6: overtime6 = 0 -> make_a6 + make_b6 <= 100
Bounds
 make_a1 >= 80
 make_a2 >= 80
 make_a3 >= 80
 make_a4 >= 80
 make_a5 >= 80
 make_a6 >= 80
 make_b1 >= 60
 make_b2 >= 60
 make_b3 >= 60
 make_b4 >= 60
 make_b5 >= 60
 make_b6 >= 60
Binaries
 overtime1 overtime2 overtime3 overtime4 overtime5 overtime6
Semi-Continuous
 make_a1 make_a2 make_a3 make_a4 make_a5 make_a6
 make_b1 make_b2 make_b3 make_b4 make_b5 make_b6
SOS
 line1: S1:: make_a1:1 make_b1:2
 line2: S1:: make_a2:1 make_b2:2
 line3: S1:: make_a3:1 make_b3:2
 line4: S1:: make_a4:1 make_b4:2
 line5: S1:: make_a5:1 make_b5:2
 line6: S1:: make_a6:1 make_b6:2
End
