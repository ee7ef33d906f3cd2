Model status
Optimal

# Primal solution values
Feasible
Objective 6
# Columns 2
x 4
y 1 1
# Rows 1
row 0
