#include "cutgen/separation.h"

#include "common/base/clock.h"
#include "cutgen/separator.h"

/* A separator's budget is its effort times the size of the LP, as budget() counts it. */
enum {
    LEAST_SIZE = 3000,
    LARGE_SIZE = 30000, /* entries beyond this many count for less, */
    LARGE_DIVISOR = 8,  /* by this much */
    TREE_DIVISOR = 8,
    MOST_HALVINGS = 4,     /* one for each call in a row that finds nothing */
    MOST_ROOT_CUTS = 2000, /* from one call of one separator */
    MOST_NODE_CUTS = 50,
    WORK_PER_ENTRY = 5, /* in the solver's units of about a nanosecond */
};

/* The cheap ones come first, so that their cuts reach the worker first. */
static const Separator *const separators[] = {
    &implied_bound_separator, &sos_separator,       &clique_separator,      &cover_separator,
    &flow_cover_separator,    &mir_separator,       &path_mixing_separator, &cutset_separator,
    &zero_half_separator,     &odd_cycle_separator, &gomory_separator,
};

struct Separation {
    const Problem *problem;
    Statistics *statistics;
    Poll poll;
    Random random;
    LpView view;
    Strengthener strengthener;
    LinearSum base;
    const LpPoint *point;
    bool loaded;
    int halvings[COMPONENT_COUNT];
    int next; /* the place in the table from which to look for a separator to run */
};

Separation *separation_create(const Problem *problem, Statistics *statistics, Poll poll)
{
    Separation *separation = NEW(Separation, 1);
    *separation = (Separation){.problem = problem,
                               .statistics = statistics,
                               .poll = poll,
                               .random = {(uint64_t)problem->options.seed},
                               .view = lp_view_create(problem)};
    return separation;
}

void separation_free(Separation *separation)
{
    if (!separation)
        return;
    lp_view_free(&separation->view);
    strengthener_free(&separation->strengthener);
    sum_free(&separation->base);
    free(separation);
}

static int compare_cuts(const void *first, const void *second)
{
    const Cut *a = *(Cut *const *)first, *b = *(Cut *const *)second;
    if (a->hash != b->hash)
        return a->hash < b->hash ? -1 : 1;
    if (a->rhs != b->rhs)
        return a->rhs < b->rhs ? -1 : 1;
    return a->scope - b->scope;
}

/* Of the cuts from `first` on that have the same entries, keeps the tightest. */
static void remove_twins(CutList *cuts, int first)
{
    if (cuts->count - first < 2)
        return;
    qsort(cuts->items + first, (size_t)(cuts->count - first), sizeof(Cut *), compare_cuts);
    int kept = first + 1;
    for (int k = first + 1; k < cuts->count; k++) {
        if (cuts_have_same_entries(cuts->items[k], cuts->items[kept - 1]))
            cut_release(cuts->items[k]);
        else
            cuts->items[kept++] = cuts->items[k];
    }
    cuts->count = kept;
}

/* Rounding is what several separators end in, so only the other methods have a switch. */
static Methods enabled_methods(const Options *options)
{
    return BY_ROUNDING | (component_enabled(options, COVER_CUTS) ? BY_COVER : 0) |
           (component_enabled(options, FLOW_COVER_CUTS) ? BY_FLOW_COVER : 0);
}

static int64_t budget(const Separation *separation, const Separator *separator)
{
    const LpView *view = &separation->view;
    int64_t size = (int64_t)model_nonzeros(view->model) + view->columns + view->rows;
    if (size > LARGE_SIZE)
        size = LARGE_SIZE + (size - LARGE_SIZE) / LARGE_DIVISOR;
    int64_t work = separator->effort * (LEAST_SIZE + size) / (view->point->depth == 0 ? 1 : TREE_DIVISOR);
    return work >> separation->halvings[separator->component];
}

static void run(Separation *separation, const Separator *separator, const Tableau *tableau, CutList *found)
{
    double started = wall_seconds();
    LpView *view = &separation->view;
    if (!separation->loaded)
        lp_view_load(view, separation->point);
    separation->loaded = true;
    sum_reset(&separation->base, view->columns + view->rows);
    bool at_root = separation->point->depth == 0;
    Round round = {.problem = separation->problem,
                   .view = view,
                   .tableau = tableau,
                   .at_root = at_root,
                   .random = &separation->random,
                   .base = &separation->base,
                   .strengthener = &separation->strengthener,
                   .methods = enabled_methods(&separation->problem->options),
                   .source = separator->component,
                   .found = found,
                   .cuts_left = at_root ? MOST_ROOT_CUTS : MOST_NODE_CUTS,
                   .budget = budget(separation, separator),
                   .poll = separation->poll};
    int first = found->count;
    separation->strengthener.draft.work = 0;
    separator->separate(&round);
    remove_twins(found, first);
    int *halvings = &separation->halvings[separator->component];
    *halvings = found->count > first ? *halvings / 2 : *halvings + (*halvings < MOST_HALVINGS);
    separation->statistics->counters[WORK] +=
        WORK_PER_ENTRY * (round.work + separation->strengthener.draft.work);
    statistics_record_call(separation->statistics, separator->component, started, found->count - first);
}

/* Moves on to the next separator that is wanted, and says whether there is one. */
static bool find_next(Separation *separation, bool with_tableau)
{
    for (; separation->next < COUNT_OF(separators); separation->next++) {
        const Separator *separator = separators[separation->next];
        if (separator->needs_tableau == with_tableau && separation->point->separators[separator->component] &&
            component_enabled(&separation->problem->options, separator->component))
            return true;
    }
    return false;
}

void separation_begin(Separation *separation, const LpPoint *point)
{
    separation->point = point;
    separation->loaded = false;
    separation->next = 0;
}

bool separate_next(Separation *separation, CutList *found)
{
    if (find_next(separation, false))
        run(separation, separators[separation->next++], NULL, found);
    return find_next(separation, false);
}

void separate_with_tableau(Separation *separation, const LpPoint *point, const Tableau *tableau,
                           CutList *found)
{
    separation_begin(separation, point);
    while (find_next(separation, true))
        run(separation, separators[separation->next++], tableau, found);
}
