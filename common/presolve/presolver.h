/* The model while it is being presolved, and the operations that the reductions share. Rows and columns keep
 * their indices throughout. Each edit keeps the activities current and queues what it touches. */
#pragma once

#include "common/base/fractions.h"
#include "common/model/side.h"
#include "common/presolve/postsolve.h"
#include "common/presolve/problem.h"

/* A product of a coefficient and a bound beyond this would swamp the tolerance, so it counts as infinite. */
#define HUGE_TERM 1e10
/* The relative rounding error that a computed coefficient or activity may carry. */
#define ROUNDING_NOISE 1e-13
/* A coefficient below this may be what rounding left of a cancellation. */
#define TINY_ENTRY 1e-6
#define LARGEST_NEW_BOUND 1e8
#define SMALLEST_WIDTH 1e-3  /* of a step of a continuous bound, and of the domain that it leaves */
#define LARGEST_CONSTANT 1e7 /* in the expression that a column is replaced by */

typedef struct {
    int index; /* the column, in a row; the row, in a column */
    int twin;  /* the place of the same entry in that line, so that both can be deleted at once */
    double value;
} Entry;

/* A row with its sides or a column with its bounds. The entries are in no order. */
typedef struct {
    Entry *entries;
    int length, capacity;
    union {
        struct {
            double lower, upper;
        };
        double bound[2];
    };
    bool removed, queued, is_protected;
    bool integer, redefined, probed; /* columns only */
} Line;

typedef struct {
    PreciseSum finite;
    int infinite_terms;
} ActivityBound;

typedef struct {
    Literal literal;
    BoundChange implied;
} LearnedImplication;

typedef struct {
    const Options *options;
    PresolveSettings settings;
    Postsolve *postsolve; /* whose maps lead from the indices here, until presolve ends */

    int row_count, column_count;
    Line *rows, *columns;
    ActivityBound (*activity)[2];
    double *cost;
    PreciseSum offset;
    bool maximize;
    ARRAY(Entry *) blocks; /* own the entries */
    Entry *spare;
    int spare_count;
    int live_rows, live_columns;
    int64_t nonzeros;

    /* Short lines, then long ones, which wait so that a chain of small changes does not scan them often. */
    IntArray changed_rows[2], changed_columns[2];
    BoundChanges replaced_bounds; /* of continuous columns, to be put back if the new ones are implied */

    /* What is known beyond the rows. Each clique ends with -1. */
    IntArray learned_cliques;
    ARRAY(LearnedImplication) learned_implications;
    Literal *replacement; /* of a substituted binary column: the literal that is true when it is 1, or -1 */

    double tolerance; /* the violation that a reduction may let through */
    bool infeasible, stopped;
    const char *removed_debug_solution;
    int64_t found; /* reductions so far */
    int64_t work, work_limit, next_poll;
    Poll poll;
} Presolver;

/* Visits the entries of a line, to which none is added and from which none is deleted meanwhile. */
#define FOR_EACH_ENTRY(p, entry, line)                                                                       \
    for (Entry *entry = ((p)->work += (line)->length + 1, (line)->entries), /* NOLINT */                     \
             *entry##_end = (entry) + (line)->length;                                                        \
         (entry) < entry##_end; (entry)++)

/* The side of a row toward which a column with this coefficient moves it. */
static inline bool side_approached(double value, bool up)
{
    return (value > 0) == up;
}

/* Could the row of this entry of a column keep the column from moving that way? */
static inline bool entry_locks(const Presolver *p, const Entry *entry, bool up)
{
    return isfinite(p->rows[entry->index].bound[side_approached(entry->value, up)]);
}

static inline bool presolve_may_discard_solutions(const Presolver *p)
{
    return p->options->dual_reductions && !p->postsolve->only_fixes_columns;
}

static inline bool line_is_editable(const Line *line)
{
    return !line->removed && !line->is_protected;
}

/* Is it an equation, or a fixed column? */
static inline bool line_is_fixed(const Line *line)
{
    return line->lower == line->upper;
}

static inline bool column_is_open(const Line *column)
{
    return line_is_editable(column) && !line_is_fixed(column);
}

static inline bool column_is_binary(const Line *column)
{
    return column->integer && column->lower == 0 && column->upper == 1;
}

static inline bool is_nearly_integral(double value)
{
    return is_nearly_whole(value, ROUNDING_NOISE);
}

/* a + b, or zero where only rounding error is left. */
static inline double cancelling_sum(double a, double b)
{
    return isfinite(a) && fabs(a + b) <= 10 * ROUNDING_NOISE * fabs(a) ? 0 : a + b;
}

/* Adds a term (sign 1) or takes it out (sign -1). The sum carries its error, so the two cancel exactly. */
static inline void count_term(ActivityBound *activity, double term, int sign)
{
    if (fabs(term) < HUGE_TERM)
        precise_add(&activity->finite, sign * term);
    else
        activity->infinite_terms += sign;
}

static inline double activity_value(ActivityBound activity, bool greatest)
{
    return activity.infinite_terms ? direction_sign(greatest) * INFINITY : precise_value(activity.finite);
}

/* The least or the greatest activity of a row. */
static inline double row_activity(const Presolver *p, int row, bool greatest)
{
    return activity_value(p->activity[row][greatest], greatest);
}

/* The same without one column, which has this coefficient. */
static inline double residual_activity(const Presolver *p, int row, bool greatest, int column, double value)
{
    ActivityBound activity = p->activity[row][greatest];
    count_term(&activity, value * p->columns[column].bound[side_approached(value, greatest)], -1);
    return activity_value(activity, greatest);
}

/* The bound that a row puts on one of its columns, given the bounds of the others. */
static inline double bound_from_row(const Presolver *p, int row, int column, double value, bool upper)
{
    bool side = side_approached(value, upper);
    return (p->rows[row].bound[side] - residual_activity(p, row, !side, column, value)) / value;
}

/* presolve.c */

void presolve_run(Presolver *p, Statistics *statistics);
/* Polls when that is due. True once the model is infeasible, the work is spent or the poll has said stop. */
bool presolve_must_stop(Presolver *p);

/* Polls now, around a step that cannot. Returns whether the poll has ever said stop. */
bool presolve_poll(Presolver *p);

/* Books work, and polls when that is due, in a step that has to be finished. */
static inline void presolve_spend(Presolver *p, int64_t work)
{
    p->work += work;
    if (p->work >= p->next_poll)
        presolve_poll(p);
}

/* debug.c */

bool presolve_holds_debug_solution(const Presolver *p);
/* After a reduction has run: stops presolve and names it, if it has removed the debug solution. */
void presolve_check_debug_solution(Presolver *p, Component reduction);

/* matrix.c */

/* Fills a presolver that has its options, record and poll. The global cuts, if any, become further rows. */
void presolve_load(Presolver *p, const Model *model, const CutList *cuts);
void presolve_release(Presolver *p);
void presolve_queue_row(Presolver *p, int row);
void presolve_queue_column(Presolver *p, int column);
/* The entry in the row's line, or NULL. */
Entry *presolve_find(Presolver *p, int row, int column);
/* Changes an entry of the row's line. Zero deletes it, and the row's last entry takes its place. */
void presolve_set_entry(Presolver *p, int row, Entry *entry, double value);
void presolve_add_to_entry(Presolver *p, int row, int column, double amount);
void presolve_set_sides(Presolver *p, int row, double lower, double upper);
void presolve_set_bound(Presolver *p, int column, bool upper, double value);
void presolve_remove_row(Presolver *p, int row);
/* Deletes the column as if its value were zero. */
void presolve_remove_column(Presolver *p, int column);

/* operations.c */

/* Applies a bound if it is tighter, rounded for an integer column, and says whether it was. */
bool presolve_tighten(Presolver *p, int column, bool upper, double value);
/* The same for a bound that the rows may imply, and that a continuous column gives up later if they do. */
bool presolve_tighten_for_now(Presolver *p, int column, bool upper, double value);
/* Fixes the column at one of its bounds, unless that is huge. It leaves the matrix later. */
bool presolve_fix_at_bound(Presolver *p, int column, bool upper);
/* Applies lower <= value·x <= upper to the column's bounds. */
void presolve_bound_term(Presolver *p, int column, double value, double lower, double upper);
/* Moves amount times the column into the sides and the offset; its bounds stay as they are. */
void presolve_shift_column(Presolver *p, int column, double amount);
/* Adds a multiple of an equation to a row. */
void presolve_add_equation(Presolver *p, int row, const Line *equation, double factor);
/* Records a step whose terms are the entries of a line, or of NULL, other than its own column's. */
void presolve_record(Presolver *p, PostsolveStep step, const Line *terms);
/* Records that the column, with this coefficient, will be chosen within its bounds to satisfy the row. */
void presolve_record_choice(Presolver *p, int column, double pivot, const Line *row);
/* Replaces the column everywhere by what the equation makes it, and drops its bounds. */
void presolve_substitute(Presolver *p, int column, double pivot, const Line *equation);
/* Replaces the column by constant + slope·other, and passes its bounds on. */
void presolve_aggregate(Presolver *p, int column, int other, double slope, double constant);

/* analysis.c */

/* Is it a large enough step? Two columns that push each other by small ones would creep on for long. */
bool bound_is_worth_having(const Line *column, bool upper, double bound);
/* Is the bound absent, or does one row imply it? */
bool presolve_bound_is_implied(Presolver *p, int column, bool upper);
/* With the row at this activity, would its other columns make this one integral? */
bool presolve_row_makes_integral(Presolver *p, int row, int column, double pivot, double activity);
/* The entry of the one row that keeps the column from moving in a direction that costs nothing more, if the
 * column can always move until that row is tight; or NULL. `side` becomes the value of the tight side. */
Entry *presolve_tight_row(Presolver *p, int column, double *side);
double presolve_largest_entry(Presolver *p, const Line *line);
/* Offers pairs of lines with second = ratio·first. `merge` returns the one that stays in the search. Lines
 * are grouped by their entries, and also by `extra` as one more entry unless that is NULL. */
void presolve_find_parallel(Presolver *p, const Line *lines, int count, int width, const double *extra,
                            int (*merge)(Presolver *p, int first, int second, double ratio));

/* snapshot.c */

/* What is left of the model, numbered without gaps. */
typedef struct {
    Model *model;
    CliqueTable *cliques; /* from its rows and all that was learned; none once presolve has been stopped */
    int *place;           /* of each of the presolver's columns in the model, or -1 */
    int *column, *row;    /* in the presolver, of each of the model's */
} Snapshot;

Snapshot presolve_snapshot(Presolver *p);
void snapshot_free(Snapshot *snapshot);
void presolve_learn_clique(Presolver *p, const Literal *literals, int count);
