/* The order of the reductions and their budget. The cheap ones follow the queues of changed rows and columns
 * until nothing changes. The others take turns, in rounds, for as long as a round shrinks the model. */
#include "common/base/clock.h"
#include "common/presolve/reduction.h"

enum {
    MOST_ROUNDS = 25,
    WORK_PER_ENTRY = 5,     /* in the solver's units of about a nanosecond */
    SMALL_MODEL = 50000,    /* added to every model's size, so that small ones are presolved to the end */
    TOTAL_EFFORT = 3000,    /* work for each nonzero, row and column */
    QUEUE_EFFORT = 100,     /* the same, for emptying the queues once */
    POLL_INTERVAL = 100000, /* work between polls */
};
#define WORTHWHILE_SHRINKAGE 0.002
#define CHANGE_AFTER_IDLE_TURN 0.01
#define CHANGE_AFTER_EXHAUSTION 0.2

// clang-format off
static const Reduction *const reductions[] = {
    &row_reduction,
    &coefficient_tightening,
    &dual_fixing,
    &doubleton_equations,
    &parallel_rows,
    &parallel_columns,
    &bound_tightening,
    &bound_release,
    &implied_free_columns,
    &sparsification,
    &singleton_columns,
    &dual_compensation,
    &dominated_rows,
    &dominated_columns,
    &implied_integers,
    &probing_reduction,
    &clique_merging,
    &independent_components,
};
// clang-format on
enum { REDUCTION_COUNT = COUNT_OF(reductions) };

typedef struct {
    Presolver *p;
    Statistics *statistics;
    int64_t total_limit;
    IntArray batch;
    int64_t due_size[REDUCTION_COUNT]; /* of the model, at which the next turn is due; 0 for at once */
} Schedule;

bool presolve_poll(Presolver *p)
{
    p->next_poll = p->work + POLL_INTERVAL;
    p->stopped = p->stopped || poll_says_stop(p->poll);
    return p->stopped;
}

bool presolve_must_stop(Presolver *p)
{
    presolve_spend(p, 0);
    return p->infeasible || p->stopped || p->work >= p->work_limit;
}

static int64_t model_size(const Presolver *p)
{
    return p->nonzeros + p->live_rows + p->live_columns;
}

static void allow_work(const Schedule *schedule, int effort)
{
    int64_t limit = schedule->p->work + effort * (model_size(schedule->p) + SMALL_MODEL);
    schedule->p->work_limit = limit < schedule->total_limit ? limit : schedule->total_limit;
}

static bool is_enabled(const Presolver *p, const Reduction *reduction)
{
    return component_enabled(p->options, reduction->component) &&
           (!reduction->dual || presolve_may_discard_solutions(p));
}

static void remove_if_fixed(Presolver *p, int column)
{
    const Line *line = &p->columns[column];
    int original = p->postsolve->original_column.items[column];
    if (line->removed || p->postsolve->protected_columns[original] || !line_is_fixed(line))
        return;
    p->postsolve->initial[original] = line->lower;
    presolve_shift_column(p, column, line->lower);
    presolve_remove_column(p, column);
}

static void reduce_batch(Schedule *schedule, IntArray *queue, bool of_rows)
{
    Presolver *p = schedule->p;
    Line *lines = of_rows ? p->rows : p->columns;
    IntArray batch = *queue;
    *queue = schedule->batch;
    for (int k = 0; k < batch.count; k++) {
        lines[batch.items[k]].queued = false;
        if (!of_rows && !presolve_must_stop(p))
            remove_if_fixed(p, batch.items[k]);
    }
    for (int r = 0; r < REDUCTION_COUNT && batch.count > 0; r++) {
        void (*reduce)(Presolver *, int) = of_rows ? reductions[r]->on_row : reductions[r]->on_column;
        if (!reduce || !is_enabled(p, reductions[r]))
            continue;
        double started = wall_seconds();
        int64_t found = p->found;
        for (int k = 0; k < batch.count && !presolve_must_stop(p); k++, p->work++) {
            const Line *line = &lines[batch.items[k]];
            if (of_rows ? !line->removed : column_is_open(line))
                reduce(p, batch.items[k]);
        }
        statistics_record_call(schedule->statistics, reductions[r]->component, started, p->found - found);
        presolve_check_debug_solution(p, reductions[r]->component);
    }
    batch.count = 0;
    schedule->batch = batch;
}

static void empty_queues(Schedule *schedule)
{
    Presolver *p = schedule->p;
    allow_work(schedule, QUEUE_EFFORT);
    while (!presolve_must_stop(p)) {
        int tier = p->changed_rows[0].count + p->changed_columns[0].count == 0;
        if (p->changed_rows[tier].count + p->changed_columns[tier].count == 0)
            return;
        reduce_batch(schedule, &p->changed_rows[tier], true);
        reduce_batch(schedule, &p->changed_columns[tier], false);
    }
}

static void take_turn(Schedule *schedule, int r)
{
    Presolver *p = schedule->p;
    allow_work(schedule, reductions[r]->effort);
    if (presolve_must_stop(p))
        return;
    double started = wall_seconds();
    int64_t found = p->found;
    reductions[r]->on_model(p);
    statistics_record_call(schedule->statistics, reductions[r]->component, started, p->found - found);
    presolve_check_debug_solution(p, reductions[r]->component);
    bool exhausted = p->work >= p->work_limit;
    int64_t size = model_size(p);
    empty_queues(schedule);
    /* On a large model, what achieved little waits until the others have changed the model. */
    bool paid = (double)model_size(p) < (1 - WORTHWHILE_SHRINKAGE) * (double)size ||
                (double)(p->found - found) > WORTHWHILE_SHRINKAGE * p->live_columns;
    double change = exhausted ? CHANGE_AFTER_EXHAUSTION : CHANGE_AFTER_IDLE_TURN;
    schedule->due_size[r] = paid ? 0 : (int64_t)((1 - change) * (double)size);
    if (!exhausted && size < SMALL_MODEL)
        schedule->due_size[r] = 0;
}

/* A change in a row's activity does not queue its columns, so each round looks at them all again. */
static void run_round(Schedule *schedule)
{
    Presolver *p = schedule->p;
    for (int column = 0; column < p->column_count; column++)
        presolve_queue_column(p, column);
    empty_queues(schedule);
    for (int r = 0; r < REDUCTION_COUNT; r++) {
        bool due = schedule->due_size[r] == 0 || model_size(p) <= schedule->due_size[r] ||
                   reductions[r] == &bound_release;
        if (reductions[r]->on_model && is_enabled(p, reductions[r]) && due)
            take_turn(schedule, r);
    }
}

/* What the queues would have done, had they not been cut short: a model with no column needs no LP. */
static void tidy_up(Presolver *p)
{
    for (int column = 0; column < p->column_count; column++)
        remove_if_fixed(p, column);
    for (const Line *row = p->rows; row < p->rows + p->row_count; row++)
        if (!row->removed && row->length == 0)
            p->infeasible |= larger(row->lower, -row->upper) > p->options->feasibility_tolerance;
}

void presolve_run(Presolver *p, Statistics *statistics)
{
    Schedule schedule = {p, statistics,
                         .total_limit = p->work + TOTAL_EFFORT * (model_size(p) + SMALL_MODEL)};
    for (int row = 0; row < p->row_count; row++)
        presolve_queue_row(p, row);
    for (int round = 0; round < MOST_ROUNDS && !p->infeasible && !p->stopped; round++) {
        double lines = p->live_rows + p->live_columns, nonzeros = (double)p->nonzeros;
        run_round(&schedule);
        if (p->live_rows + p->live_columns >= (1 - WORTHWHILE_SHRINKAGE) * lines &&
            (double)p->nonzeros >= (1 - 5 * WORTHWHILE_SHRINKAGE) * nonzeros)
            break;
    }
    tidy_up(p);
    array_free(&schedule.batch);
    statistics->counters[WORK] += WORK_PER_ENTRY * p->work;
}
