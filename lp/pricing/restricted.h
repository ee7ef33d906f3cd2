/* The restricted master: a worker's LP with generated variables as further columns, after the model's. The
 * engine's columns are fixed, so the LP is built anew, on the same basis, whenever variables come or go. */
#pragma once

#include <limits.h>

#include "common/plugin/variables.h"
#include "lp/search.h"

enum { AGELESS = INT_MAX }; /* an age that no column reaches */

typedef struct {
    PricedVariable *variable;
    double lower, upper; /* at the node in hand */
    bool forbidden;      /* by the plugin, there */
    int age;             /* LP solutions in a row that had no use for it; negative if it must stay */
} PricedColumn;

struct Restricted {
    Search *search;
    PluginInstance *instance;
    Model *model; /* of the LP; NULL while that is the search's own */
    ARRAY(PricedColumn) columns;
    ARRAY(CoppiceVariable) views; /* of the same */
    IndexMap positions;
    int *row_place; /* of each original row in the searched model, or -1 */
};

Restricted *restricted_create(Search *search, PluginInstance *instance);
void restricted_free(Restricted *restricted);
const Model *restricted_model(const Restricted *restricted);

/* The variable's place among the priced columns, or -1. */
int restricted_find(const Restricted *restricted, const PricedVariable *variable);
/* Brings in those of the variables that are new, within their own bounds, and returns how many that is. If
 * there are any, the nonbasic columns of that age or more go. */
int restricted_add(Restricted *restricted, PricedVariable *const *variables, int count, int age);
/* The cut with the coefficients of the priced columns as well. */
Cut *restricted_widen(Restricted *restricted, const Cut *cut);

/* Gives the priced columns their bounds at the node in hand, or in a child of it that has this annex. */
void restricted_set_bounds(Restricted *restricted, const Annex *child);
/* Brings in the variables that the node in hand has been branched on, and those of its start. */
void restricted_enter_node(Restricted *restricted, const WarmStart *start);

/* Between a start and the statuses of the priced columns. */
void restricted_save(const Restricted *restricted, const BasisStatus *status, WarmStart *start);
void restricted_restore(const Restricted *restricted, const WarmStart *start, BasisStatus *status);

/* As select_cuts(), at the LP's solution. */
void restricted_select_cuts(Restricted *restricted, int limit, CutList *waiting, CutList *chosen);
