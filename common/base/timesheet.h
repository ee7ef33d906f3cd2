/* Where the time of one rank has gone. Every second is booked to exactly one activity. */
#pragma once

#include <stdint.h>

typedef enum {
    ACTIVITY_LP,     /* the LPs of nodes and of strong branching */
    ACTIVITY_KERNEL, /* whole subtrees in the dense kernel */
    ACTIVITY_CUTS,
    ACTIVITY_HEURISTICS, /* with their LPs and sub-MIPs */
    ACTIVITY_TREE,       /* the rest of a node: propagation, conflicts, branching, the queue */
    ACTIVITY_SETUP,      /* reading, presolve and making the roles */
    ACTIVITY_MESSAGES,   /* packing, receiving and handling them; all of the tree manager's work */
    ACTIVITY_IDLE,
    ACTIVITY_COUNT,
} Activity;

/* All totals since the solve began, so that a later sheet makes up for a lost one. */
typedef struct {
    int rank;
    double age; /* the sum of the seconds */
    double seconds[ACTIVITY_COUNT];
    double first_search, last_search; /* the ages at which it worked on a lease; 0 if it never has */
    int64_t messages, bytes;          /* sent to other ranks */
    int64_t received;                 /* messages from them */
} Timesheet;

static inline void timesheet_book(Timesheet *sheet, Activity activity, double seconds)
{
    sheet->seconds[activity] += seconds;
    sheet->age += seconds;
}
