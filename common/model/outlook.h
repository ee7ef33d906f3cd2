/* What node selection knows of an open node, on a worker or in the manager's queue. */
#pragma once

#include <stdint.h>

typedef struct {
    double bound;
    double estimate;      /* of how far above the bound its best solution lies */
    double infeasibility; /* of its parent's LP solution: the sum of the distances from discrete values */
    int depth;            /* the root's is 1; 0 stands for no node */
    /* These two mean something only within one worker, and do not travel. */
    int64_t turn;    /* the number of nodes that were chosen before it was made */
    double distance; /* that its branching moves a column */
} Outlook;

/* The root's last LP solution, from which best projection measures. All zeros while it is unknown. */
typedef struct {
    double objective, infeasibility;
} RootOutlook;
