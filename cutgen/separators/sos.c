/* Of columns that pairwise share an SOS1, at most one is nonzero. So the sum of x / b over them is at most 1,
 * where b is a bound of x other than 0. Cliques are grown greedily, from each pair that the point violates.
 */
#include "common/base/heap.h"
#include "common/entities/uses.h"
#include "cutgen/separator.h"

#define LARGEST_BOUND 1e7
#define LEAST_EXCESS 1e-3

typedef struct {
    Round *round;
    EntityUses uses;
    int *rivalries; /* by column: with how many members of the clique */
    IntArray clique, rivals, touched;
    Heap order; /* the rivals of the first member, heaviest first */
} Growth;

/* 1 / b for the bound on the side of the column's value, or 0 if that is of no use. */
static double coefficient(const LpView *view, int column)
{
    const Variable *variable = &view->variables[column];
    double bound = variable->bound[variable->value < -TIGHT ? LOWER : UPPER].value;
    bool is_usable =
        fabs(bound) > TIGHT && fabs(bound) <= LARGEST_BOUND && (bound < 0) == (variable->value < -TIGHT);
    return is_usable ? 1 / bound : 0;
}

static double weight(const LpView *view, int column)
{
    return coefficient(view, column) * view->variables[column].value;
}

static void take(Growth *growth, int column)
{
    array_push(&growth->clique, column);
    list_rivals(&growth->uses, column, &growth->rivals);
    for (int k = 0; k < growth->rivals.count; k++)
        if (growth->rivalries[growth->rivals.items[k]]++ == 0)
            array_push(&growth->touched, growth->rivals.items[k]);
}

static void add_cut(Growth *growth)
{
    Draft *draft = round_begin_draft(growth->round, 1, SCOPE_GLOBAL);
    for (int k = 0; k < growth->clique.count; k++)
        draft_add(draft, growth->clique.items[k], coefficient(growth->round->view, growth->clique.items[k]));
    round_finish_draft(growth->round);
}

/* Columns at 0 join only once the cut is known to be violated. */
static void grow(Growth *growth, int first, int second)
{
    const LpView *view = growth->round->view;
    growth->clique.count = growth->touched.count = 0;
    take(growth, first);
    take(growth, second);
    double total = weight(view, first) + weight(view, second);
    for (const HeapEntry *next = growth->order.items; next < growth->order.items + growth->order.count;
         next++) {
        int column = (int)(((const Variable *)next->item) - view->variables);
        if ((-next->key <= TIGHT && total <= 1 + LEAST_EXCESS) || growth->uses.work > growth->round->budget)
            break;
        if (growth->rivalries[column] == growth->clique.count) {
            take(growth, column);
            total -= next->key;
        }
    }
    if (total > 1 + LEAST_EXCESS)
        add_cut(growth);
    for (int k = 0; k < growth->touched.count; k++)
        growth->rivalries[growth->touched.items[k]] = 0;
}

static void grow_from(Growth *growth, int first)
{
    Round *round = growth->round;
    const LpView *view = round->view;
    list_rivals(&growth->uses, first, &growth->rivals);
    growth->order.count = 0;
    for (int k = 0; k < growth->rivals.count; k++) {
        int column = growth->rivals.items[k];
        if (coefficient(view, column) != 0)
            array_push(&growth->order, (HeapEntry){-weight(view, column), random_unit(round->random),
                                                   &view->variables[column]});
    }
    heap_sort(&growth->order);
    for (int k = 0; k < growth->order.count && -growth->order.items[k].key > TIGHT && round_continues(round);
         k++) {
        int second = (int)((const Variable *)growth->order.items[k].item - view->variables);
        if (second > first)
            grow(growth, first, second);
        round->work += 1 + growth->uses.work;
        growth->uses.work = 0;
    }
}

static void separate(Round *round)
{
    const LpView *view = round->view;
    if (view->model->entities.count == 0)
        return;
    Growth growth = {
        .round = round, .uses = entity_uses_create(view->model), .rivalries = NEW(int, view->columns)};
    round->budget += growth.uses.start[view->columns]; /* the sets are no part of the LP's size */
    for (int k = 0, first = random_between(round->random, 0, view->columns - 1);
         k < view->columns && round_continues(round); k++)
        if (weight(view, (first + k) % view->columns) > TIGHT)
            grow_from(&growth, (first + k) % view->columns);
    entity_uses_free(&growth.uses);
    free(growth.rivalries);
    array_free(&growth.clique);
    array_free(&growth.rivals);
    array_free(&growth.touched);
    array_free(&growth.order);
}

const Separator sos_separator = {.component = SOS_CUTS, .effort = 200, .separate = separate};
