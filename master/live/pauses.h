/* The master's side of the live view's pauses: the LP solutions at which workers wait, and the inequalities
 * that are entered there. The page shows the one that has waited longest. */
#pragma once

#include <jansson.h>

#include "master/master.h"

typedef struct {
    int64_t serial; /* by which the page names it */
    Address worker;
    LpPoint point;
    json_t *view;   /* what the page shows; NULL until it asks */
    double *values; /* in the user's columns; made with the view */
} Pause;

/* All zeros has none, and never pauses. */
typedef struct {
    PauseRule rule;
    int64_t last_serial;
    ARRAY(Pause) waiting;
} Pauses;

/* Tells the workers. Under PAUSE_NEVER those that wait go on. */
void pauses_set_rule(Pauses *pauses, Master *master, PauseRule rule);
/* Takes over the point. */
void pauses_add(Pauses *pauses, Master *master, Address worker, LpPoint *point);
/* Forgets them, when their workers are gone. */
void pauses_clear(Pauses *pauses);

/* These three are for the first that waits. The view is borrowed. */
json_t *pause_view(Pauses *pauses, Master *master);
void pause_release(Pauses *pauses, Master *master);
/* Judges the inequality, sends it to the LP if it should go there, and adds the verdict to the view's cuts.
 * Fails on a text that is no inequality. */
bool pause_enter_cut(Pauses *pauses, Master *master, const char *text, Error *error);
