/* The current bounds of a model's columns, with propagation, a trail and a reason for each change.
 * Level 0 is permanent: its bounds are the global ones.
 *
 * Propagation fails, or tightens an integer column, only where a row would be violated by more than the
 * tolerance. A continuous column gets the bound that the row implies exactly, moved outward by the rounding
 * error, so that an LP that is given it neither loses a point nor gains room to violate the row. */
#pragma once

#include "common/domain/cliques.h"
#include "common/model/cut.h"

typedef enum {
    REASON_DECISION, /* a branching, or a trial in a dive or a probe */
    REASON_OUTSIDE,  /* follows from the decisions so far, by an argument that the domain cannot retrace */
    REASON_ROW,
    REASON_OBJECTIVE,
    REASON_CLIQUE,
    REASON_IMPLICATION,
    REASON_LEARNED,
} ReasonKind;

typedef struct {
    ReasonKind kind;
    int index; /* the true literal for a clique or an implication; otherwise private to the domain */
} Reason;

#define BY_DECISION ((Reason){.kind = REASON_DECISION})
#define BY_OUTSIDE_ARGUMENT ((Reason){.kind = REASON_OUTSIDE})

typedef struct {
    BoundChange change;
    double old_value;
    int previous; /* the trail position of the bound that this replaced, or -1 if that was global */
    int level;
    Reason reason;
} TrailEntry;

typedef struct Propagator Propagator;

/* Others read these fields, and write only through the functions. */
typedef struct {
    const Model *model;
    double *lower, *upper;
    double *global_lower, *global_upper;
    int *lower_position, *upper_position; /* in the trail, or -1 where the bound is the global one */
    ARRAY(TrailEntry) trail;              /* the changes above level 0 */
    int level;
    bool infeasible; /* until the level at which it became so is undone; for good at level 0 */
    int64_t work;    /* matrix entries visited */
    Propagator *propagator;
} Domain;

/* Borrows the model and the cliques, which may be NULL and may grow. Integer bounds are rounded inward, and
 * crossed bounds make it infeasible at once. The first domain_propagate() looks at every row. */
Domain *domain_create(const Model *model, const CliqueTable *cliques, double feasibility_tolerance);
void domain_free(Domain *domain);

void domain_push_level(Domain *domain);
/* Undoes every level above this one. */
void domain_backtrack(Domain *domain, int level);

/* Applies the bound if it is tighter, rounded for an integer column. Bounds never cross: one that would makes
 * the domain infeasible. These two return false if the domain is infeasible. */
bool domain_tighten(Domain *domain, BoundChange change, Reason reason);
bool domain_propagate(Domain *domain);

/* From now on only points with an objective of at most `cutoff`, offset included, are of interest. */
void domain_set_cutoff(Domain *domain, double cutoff);

/* A bound that holds everywhere, given at any level. Above level 0 it is pending: propagation applies it for
 * the time being, and the next backtrack to level 0 for good. */
void domain_tighten_globally(Domain *domain, BoundChange change);
bool domain_has_pending_bounds(const Domain *domain);

/* The columns whose bounds may have moved, either way, since the last call; good until the next change. */
IntSpan domain_take_changed_columns(Domain *domain);

static inline double domain_bound(const Domain *domain, int column, bool upper)
{
    return (upper ? domain->upper : domain->lower)[column];
}

static inline double domain_global_bound(const Domain *domain, int column, bool upper)
{
    return (upper ? domain->global_upper : domain->global_lower)[column];
}

static inline bool domain_is_fixed(const Domain *domain, int column)
{
    return domain->lower[column] == domain->upper[column];
}

static inline bool domain_implies(const Domain *domain, BoundChange bound)
{
    return bound.upper ? domain->upper[bound.column] <= bound.value
                       : domain->lower[bound.column] >= bound.value;
}

/* The trail position of a column's current bound, or -1 if that is global. */
static inline int domain_position(const Domain *domain, int column, bool upper)
{
    return (upper ? domain->upper_position : domain->lower_position)[column];
}
