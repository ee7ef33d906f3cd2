/* The worker's LP: it follows the domain's bounds, and its rows are the model's and then cuts. */
#pragma once

#include "common/base/index_map.h"
#include "common/domain/domain.h"
#include "lp/engine/lp.h"
#include "lp/tree/node.h"

typedef struct Restricted Restricted;

typedef struct {
    Cut *cut;
    Cut *wide;    /* the LP's row: the cut, with any generated variables as well */
    int age;      /* LP solutions in a row that left it slack */
    bool expired; /* the search has left its scope */
} CutRow;

typedef struct {
    const Model *model;
    Domain *domain;
    Lp *lp;
    ARRAY(CutRow) cuts;
    Restricted *restricted; /* its generated variables, or NULL */
    CutList *dropped;       /* collects the slack cuts that are removed, unless it is NULL */
    bool has_basis;
    ARRAY(BasisStatus) status;
    ARRAY(bool) flags;
    IndexMap positions;
} Relaxation;

/* Takes over the LP. */
Relaxation relaxation_create(Domain *domain, Lp *lp);
void relaxation_free(Relaxation *relaxation);

void relaxation_follow_domain(Relaxation *relaxation);
LpStatus relaxation_solve(Relaxation *relaxation, double cutoff, int64_t iteration_limit);
/* The model's columns, the rows, and then any generated variables. Good until the next call on the
 * relaxation. */
const BasisStatus *relaxation_basis(Relaxation *relaxation);
/* Leaves the statuses in another order. */
void relaxation_set_basis(Relaxation *relaxation, BasisStatus *status);

void relaxation_add_cuts(Relaxation *relaxation, Cut *const *cuts, int count);
/* After an optimal solve. Returns how many cuts are then of that age or more. */
int relaxation_age_cuts(Relaxation *relaxation, int age);
/* Removes the slack cuts of that age or more, which leaves the solution optimal. Branching rows never age. */
void relaxation_drop_slack_cuts(Relaxation *relaxation, int age);
/* The search has backed up to this depth. The cuts that held only below it go at the next restore. */
void relaxation_leave_scopes(Relaxation *relaxation, Scope deepest);

WarmStart *relaxation_save(Relaxation *relaxation);
/* Brings in the start's cuts and its basis, if there is a start. Other cuts that hold here stay, as basic
 * rows. */
void relaxation_restore(Relaxation *relaxation, WarmStart *start);
