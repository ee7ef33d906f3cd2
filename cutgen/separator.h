/* What a separator is, and what it works with. */
#pragma once

#include "common/base/random.h"
#include "cutgen/separation.h"
#include "cutgen/strengthener/strengthener.h"

/* One call of one separator. Work is counted in entries visited. */
typedef struct {
    const Problem *problem;
    const LpView *view;
    const Tableau *tableau; /* only for a separator that needs it */
    bool at_root;
    Random *random;
    LinearSum *base; /* empty at first, with room for all variables */
    Strengthener *strengthener;
    Methods methods; /* those that the options allow */
    Component source;
    CutList *found;
    int cuts_left;
    int64_t work, budget, next_poll;
    Poll poll;
} Round;

typedef struct {
    Component component;
    bool needs_tableau;
    int effort; /* its budget at the root, in passes over the LP */
    void (*separate)(Round *round);
} Separator;

extern const Separator gomory_separator, mir_separator, cover_separator, flow_cover_separator,
    path_mixing_separator, cutset_separator, clique_separator, odd_cycle_separator, zero_half_separator,
    implied_bound_separator, sos_separator;

/* False once the budget is spent, there are cuts enough, or the poll says stop. */
bool round_continues(Round *round);
/* Adds a multiple of a row's equation to the base. */
void round_add_row(Round *round, int row, double weight);
/* Each of these says whether it found a cut. The first strengthens sign * base <= 0. */
bool round_strengthen(Round *round, double sign, Methods methods);
bool round_strengthen_both_ways(Round *round, Methods methods);
Draft *round_begin_draft(Round *round, double rhs, Scope scope);
bool round_finish_draft(Round *round);
/* Strengthens each side of a model's row that is nearly tight, one row at a time. */
void round_strengthen_rows(Round *round, bool (*suits)(const LpView *view, SparseVector entries),
                           Methods methods);
