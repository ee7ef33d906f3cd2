/* The inside of a domain, for the files of this folder only.
 *
 * Each side of a row is propagated in the cheapest form that is equivalent to it: by the clique table if it
 * is a set packing, as a nogood with two watched bounds if it is a set covering, and otherwise as an
 * inequality with an incremental slack. The objective and learned constraints use the last two forms. */
#pragma once

#include <limits.h>

#include "common/base/numerics.h"
#include "common/domain/domain.h"

/* Names an inequality by its index, and a nogood by the complement of its index. */
typedef int Constraint;
#define OBJECTIVE_INEQUALITY 0
#define NO_CONSTRAINT INT_MAX /* the reason for a bound that holds everywhere */

/* One of a column's two bounds. For a binary it is also the literal that tightening the bound makes false. */
static inline int bound_index(int column, bool upper)
{
    return 2 * column + upper;
}

typedef struct {
    int column;
    float reach; /* at least |value| times the column's global range */
    double value;
} Term;

/* What both forms of constraint have. A free slot has a length of 0. */
typedef struct {
    ReasonKind kind;
    int length;
    int64_t last_use; /* on the propagator's clock */
} ConstraintHeader;

/* terms·x <= rhs, with the terms in order of decreasing reach. */
typedef struct {
    ConstraintHeader header;
    Term *terms;
    double rhs;
} Inequality;

/* The part of an inequality that follows the bounds. Backtracking restores it by copy, so rounding errors
 * build up along one path only. */
typedef struct {
    double slack;     /* rhs minus the least activity of the bounded terms */
    double error;     /* bounds the rounding error of the slack */
    double threshold; /* a slack of at least this tightens nothing */
    int unbounded;    /* terms with no least value */
    int first_free;   /* the terms before this one are fixed */
    int level;        /* at which it was last saved */
    int queue_position;
} Activity;

typedef struct {
    int inequality;
    Activity activity;
} SavedActivity;

/* Bounds that cannot all hold. The first two are watched. */
typedef struct {
    ConstraintHeader header;
    BoundChange *bounds;
    int cursor; /* where the search for a new watch resumes */
} Nogood;

typedef struct {
    int inequality;
    double weight; /* the coefficient's magnitude */
} Occurrence;

/* Who must hear when a bound tightens. */
typedef struct {
    ARRAY(Occurrence) occurrences;
    IntArray watchers;
} Listeners;

/* The lengths and heads of the propagator's stacks when a level was pushed. Work that was waiting then is
 * waiting again after the level is undone. */
typedef struct {
    int trail, saved;
    int events, event_head;
    int queue, queue_head;
    int pending_head;
} LevelMark;

/* A constraint that was added or changed at this level, so that the levels below know nothing of it. */
typedef struct {
    Constraint constraint;
    int level;
} Latecomer;

/* Why the domain is infeasible: a bound that would have crossed its opposite, or, with a column of -1, the
 * reason's constraint on its own. */
typedef struct {
    BoundChange change;
    Reason reason;
    int level;
} Failure;

/* The learned constraints of one form. */
typedef struct {
    int count;
    int64_t entries;
    IntArray free_slots;
    int64_t uses; /* tightenings and failures that they have given */
    int64_t work; /* their part of the domain's */
    int halvings; /* of the store's full size */
} LearnedStore;

/* What a local bound adds to a least activity, beside the global bound. */
typedef struct {
    int position;
    double weight, gain;
} Contribution;

struct Propagator {
    const CliqueTable *cliques;
    double tolerance;
    bool *is_false;       /* for each literal */
    Listeners *listeners; /* for each bound index */

    ARRAY(Inequality) inequalities;
    ARRAY(Activity) activities;
    ARRAY(SavedActivity) saved;
    ARRAY(Nogood) nogoods;
    LearnedStore proofs, conflicts;
    int first_proof, first_conflict; /* the model's own constraints come before these indices */
    int64_t clock;                   /* counts the constraints learned */

    ARRAY(LevelMark) marks;
    IntArray events; /* bound indices that cliques, implications and watchers have to hear of */
    IntArray queue;  /* constraints to look at */
    BoundChanges pending;
    int event_head, queue_head, pending_head;
    ARRAY(Latecomer) latecomers; /* by increasing level */
    Failure failure;

    IntArray changed_columns;
    bool *has_changed;
    ARRAY(Contribution) contributions; /* scratch for explanations */
};

/* The bound as a lower bound on x or on -x, so that tighter is always larger. */
static inline double oriented(bool upper, double value)
{
    return upper ? -value : value;
}

static inline bool is_unbounded(double oriented_bound)
{
    return oriented_bound <= -HUGE_VALUE;
}

static inline bool holds_globally(const Domain *domain, BoundChange bound)
{
    return bound.upper ? domain->global_upper[bound.column] <= bound.value
                       : domain->global_lower[bound.column] >= bound.value;
}

static inline ConstraintHeader *constraint_header(Propagator *propagator, Constraint constraint)
{
    return constraint >= 0 ? &propagator->inequalities.items[constraint].header
                           : &propagator->nogoods.items[~constraint].header;
}

/* domain.c */
/* Applies a bound that is known to be tighter, rounded and not crossing. */
void apply_bound(Domain *domain, BoundChange change, Reason reason);
bool fail_by(Domain *domain, Reason reason);
void fail_everywhere(Domain *domain);
void note_latecomer(Domain *domain, Constraint constraint);
/* Books that a constraint has tightened a bound or failed, and returns it as the reason. */
Reason use_constraint(Propagator *propagator, Constraint constraint);

/* rows.c */
void add_model_rows(Domain *domain);

/* inequalities.c */
int new_inequality(Propagator *propagator);
/* Makes an empty slot sign·entries·x <= rhs, and queues it. */
void set_inequality(Domain *domain, int index, ReasonKind kind, SparseVector entries, double sign,
                    double rhs);
/* Computes its activity afresh at this level, and queues it. */
void restart_inequality(Domain *domain, int index);
void update_activities(Domain *domain, BoundChange change, double old_value);
bool propagate_inequality(Domain *domain, int index);
bool is_worthwhile_step(const Domain *domain, BoundChange change);

/* nogoods.c */
int new_nogood(Propagator *propagator);
/* Fills an empty slot with two bounds or more. */
void set_nogood(Domain *domain, int index, ReasonKind kind, const BoundChange *bounds, int count);
/* The trail position since which the bound has held: -1 for always, INT_MAX for not yet. */
int holds_since(const Domain *domain, BoundChange bound);
bool nogood_is_at_rest(const Domain *domain, int index);
bool propagate_nogood(Domain *domain, int index);
bool notify_watchers(Domain *domain, int bound);
/* The closure of a bound's complement. */
BoundChange negated_bound(const Domain *domain, BoundChange bound);
