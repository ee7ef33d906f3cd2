#include "lp/handoff.h"

#include "common/options/goals.h"
#include "lp/debug.h"
#include "lp/engine/dense/kernel.h"
#include "lp/incumbent.h"
#include "lp/local/local.h"
#include "lp/path.h"

enum {
    WARM_UP_NODES = 20, /* that the sparse LP solves first, to be measured and to seed the pseudocosts */
    LONGEST_PAUSE = 64, /* nodes between looks at a size that is far too large */
    SLICE_WORK = 1000000,
    /* Workers split the top of the tree before the pseudocosts have settled, where a poor choice costs most.
     * So each is wary of them for this much work in the kernel. */
    WARY_WORK = 300000000,
};
/* The kernel has no cuts and learns no conflicts, so it must be this many times cheaper for each node. */
#define REQUIRED_ADVANTAGE 2.0
/* Some trees yield only to cuts and conflicts, so the sparse LP gets this share of the work that leaves
 * subtrees unfinished. */
#define LEAST_SPARSE_SHARE 0.15
#define PIVOTS_OF_OVERHEAD 3.0 /* what a kernel node costs beside its pivots */
#define SMOOTHING 0.02
/* The kernel goes depth first, so each subtree has a budget, as a multiple of the cost of handing it over.
 * The budget starts small, while the order of nodes matters for the incumbent, and grows each time that one
 * runs out. A worker takes it that the others have seen as many run out. */
#define FIRST_BUDGET 50.0
#define LAST_BUDGET 1000.0
#define BUDGET_GROWTH 1.1

/* A run of changes that an ancestor was made for. */
typedef struct {
    int end;
    Ancestor *ancestor;
} Prefix;

struct Handoff {
    Kernel *kernel;
    int64_t measured_nodes;
    int pause;
    double node_work, node_pivots; /* means for the sparse LP */
    double spent, foreseen;        /* on recent slices of the kernel: the work, and what its size suggested */
    double budget_multiple;
    bool took_last_node;

    int64_t unfinished_work;

    int64_t budget, work_limit; /* for the subtree in the kernel */
    KernelSize size;
    WarmStart *start; /* of its root */
    ARRAY(Row) rows;
    ARRAY(bool) must_keep;
    double *unit_gain[2], *observations[2];
    PseudocostEntries learned;
    ARRAY(Prefix) prefixes; /* of the last open node that came back */
    PathChanges last_changes;
};

Handoff *handoff_create(Search *search)
{
    Handoff *handoff = NEW(Handoff, 1);
    handoff->kernel = kernel_create(search->options, search->statistics);
    handoff->budget_multiple = FIRST_BUDGET;
    for (int way = DOWN; way <= UP; way++) {
        handoff->unit_gain[way] = NEW(double, search->model->columns);
        handoff->observations[way] = NEW(double, search->model->columns);
    }
    return handoff;
}

void handoff_free(Handoff *handoff)
{
    kernel_free(handoff->kernel);
    warm_start_release(handoff->start);
    for (int way = DOWN; way <= UP; way++) {
        free(handoff->unit_gain[way]);
        free(handoff->observations[way]);
    }
    array_free(&handoff->rows);
    array_free(&handoff->must_keep);
    array_free(&handoff->learned);
    array_free(&handoff->prefixes);
    array_free(&handoff->last_changes);
    free(handoff);
}

void handoff_measure_node(Search *search, int64_t work, int64_t iterations)
{
    Handoff *handoff = search->handoff;
    double weight = larger(1.0 / (double)++handoff->measured_nodes, SMOOTHING);
    handoff->node_work += weight * ((double)work - handoff->node_work);
    handoff->node_pivots += weight * ((double)iterations - handoff->node_pivots);
}

static KernelTask describe_node(Search *search)
{
    Handoff *handoff = search->handoff;
    const Lp *lp = search->relaxation.lp;
    handoff->rows.count = 0;
    for (int row = 0, count = lp_row_count(lp); row < count; row++)
        array_push(&handoff->rows, lp_row(lp, row));
    handoff->must_keep.count = 0;
    for (int k = 0; k < search->relaxation.cuts.count; k++)
        array_push(&handoff->must_keep, search->relaxation.cuts.items[k].cut->source == BRANCHING_OBJECTS);
    return (KernelTask){
        .model = search->model,
        .lower = search->domain->lower,
        .upper = search->domain->upper,
        .row_count = handoff->rows.count,
        .rows = handoff->rows.items,
        .must_keep = handoff->must_keep.items,
        .unit_gain = {handoff->unit_gain[DOWN], handoff->unit_gain[UP]},
        .observations = {handoff->observations[DOWN], handoff->observations[UP]},
    };
}

static void describe_pseudocosts(Search *search)
{
    for (int k = 0; k < search->integers.count; k++) {
        int column = search->integers.items[k];
        for (int way = DOWN; way <= UP; way++) {
            search->handoff->unit_gain[way][column] = pseudocost_unit_gain(&search->pseudocosts, column, way);
            search->handoff->observations[way][column] = search->pseudocosts.known[column].way[way].count;
        }
    }
}

static double foreseen_work(const Handoff *handoff, double nodes, double pivots)
{
    return smaller(kernel_pivot_work(handoff->kernel, handoff->size), HUGE_VALUE) *
           (pivots + PIVOTS_OF_OVERHEAD * nodes);
}

/* A tableau that fills in and does not shrink costs several times what its size suggests. */
static bool kernel_is_cheaper(Handoff *handoff)
{
    double correction = larger(handoff->spent / larger(handoff->foreseen, 1), 1);
    double kernel_node_work = correction * foreseen_work(handoff, 1, handoff->node_pivots);
    double shortfall = REQUIRED_ADVANTAGE * kernel_node_work / handoff->node_work;
    handoff->pause = (int)smaller(shortfall, LONGEST_PAUSE);
    return shortfall <= 1;
}

static bool is_turn_of_sparse_lp(const Search *search)
{
    return (double)(search->node_work + search->strong_branching_work) <
           LEAST_SPARSE_SHARE * (double)search->handoff->unfinished_work;
}

bool handoff_is_usual(const Search *search)
{
    return search->handoff->took_last_node;
}

bool handoff_is_wanted(Search *search)
{
    Handoff *handoff = search->handoff;
    KernelUse use = search->options->kernel;
    handoff->took_last_node = false;
    if (use == KERNEL_OFF || search->pausing.rule != PAUSE_NEVER || search->node->doubted)
        return false;
    if (use == KERNEL_AUTO &&
        (handoff->measured_nodes < WARM_UP_NODES || is_turn_of_sparse_lp(search) || --handoff->pause > 0))
        return false;
    KernelTask task = describe_node(search);
    handoff->size = kernel_measure(&task);
    return use == KERNEL_ALWAYS || kernel_is_cheaper(handoff);
}

bool handoff_begin(Search *search)
{
    Handoff *handoff = search->handoff;
    KernelTask task = describe_node(search);
    describe_pseudocosts(search);
    task.depth = path_decisions(search);
    task.is_wary = !search_is_alone(search) && kernel_work(handoff->kernel) < WARY_WORK;
    task.basis = relaxation_basis(&search->relaxation);
    task.bound = lp_solution(search->relaxation.lp)->bound;
    if (!kernel_load(handoff->kernel, &task))
        return false;
    handoff->took_last_node = true;
    warm_start_release(handoff->start);
    handoff->start = relaxation_save(&search->relaxation);
    double budget =
        handoff->budget_multiple * (handoff->node_work + kernel_load_work(handoff->kernel, handoff->size));
    handoff->budget = (int64_t)smaller(budget, HUGE_VALUE);
    handoff->work_limit = kernel_work(handoff->kernel) + handoff->budget;
    return true;
}

static bool same_change(PathChange a, BoundChange change, bool is_decision)
{
    return a.change.column == change.column && a.change.upper == change.upper &&
           a.change.value == change.value && a.is_decision == is_decision;
}

/* The ancestor for the first `count` changes of an open node. It shares what it can with the node before. */
static Ancestor *ancestor_for(Handoff *handoff, const KernelNode *node, int count)
{
    PathChanges *changes = &handoff->last_changes;
    int shared = 0;
    while (shared < count && shared < changes->count &&
           same_change(changes->items[shared], node->changes[shared], node->is_decision[shared]))
        shared++;
    while (array_last(&handoff->prefixes).end > shared)
        ancestor_release(handoff->prefixes.items[--handoff->prefixes.count].ancestor);
    for (changes->count = shared; changes->count < count;)
        array_push(changes, (PathChange){node->changes[changes->count], node->is_decision[changes->count]});
    Prefix above = array_last(&handoff->prefixes);
    if (above.end < count)
        array_push(
            &handoff->prefixes,
            (Prefix){count, ancestor_create(above.ancestor, changes->items + above.end, count - above.end)});
    return array_last(&handoff->prefixes).ancestor;
}

static void queue_open_node(void *context, const KernelNode *open)
{
    Search *search = context;
    int count = open->change_count;
    Node node = {
        .start = search->handoff->start,
        .decision = count > 0 && open->is_decision[count - 1] ? open->changes[--count] : NO_DECISION,
        .bound = larger(search->node->bound, granular_bound(search->granularity, open->bound)),
        .doubted = open->doubted || open->change_count == 0,
    };
    if (node.bound > search->incumbent.cutoff)
        return;
    node.parent = ancestor_for(search->handoff, open, count);
    queue_push(&search->queue, node_create(node));
}

void handoff_take_back(Search *search)
{
    Handoff *handoff = search->handoff;
    if (kernel_open_count(handoff->kernel) > 0) {
        array_push(&handoff->prefixes, (Prefix){0, ancestor_retain(path_extend(search))});
        handoff->last_changes.count = 0;
        kernel_visit_open_nodes(handoff->kernel, queue_open_node, search);
        while (handoff->prefixes.count > 0)
            ancestor_release(handoff->prefixes.items[--handoff->prefixes.count].ancestor);
    }
    handoff->learned.count = 0;
    kernel_take_pseudocosts(handoff->kernel, &handoff->learned);
    for (int k = 0; k < handoff->learned.count; k++)
        for (int way = DOWN; way <= UP; way++)
            pseudocosts_observe(&search->pseudocosts, handoff->learned.items[k].column, way,
                                handoff->learned.items[k].way[way]);
    debug_check_children(search, "the kernel");
    search_close_node(search);
}

/* Near a node limit the slices shrink, so as not to run far past it. */
static int64_t slice_work(const Search *search)
{
    const Handoff *handoff = search->handoff;
    const int64_t *counters = search->statistics->counters;
    double work_per_node = (double)kernel_work(handoff->kernel) / (double)(counters[KERNEL_NODES] + 1);
    double node_limit = smaller((double)search->options->node_limit, (double)local_node_limit(search));
    double until_node_limit = work_per_node * (node_limit - (double)counters[NODES]) / 2;
    double until_budget = (double)(handoff->work_limit - kernel_work(handoff->kernel));
    return (int64_t)clamp(smaller(until_node_limit, until_budget), 1, SLICE_WORK);
}

static KernelEvent search_slice(Search *search)
{
    Handoff *handoff = search->handoff;
    int64_t *counters = search->statistics->counters;
    int64_t nodes = counters[KERNEL_NODES], iterations = counters[KERNEL_ITERATIONS],
            work = handoff_work(search);
    post_turn_to(search->post, ACTIVITY_KERNEL);
    KernelEvent event = kernel_search(handoff->kernel, search->incumbent.cutoff, slice_work(search));
    post_turn_to(search->post, ACTIVITY_TREE);
    nodes = counters[KERNEL_NODES] - nodes;
    iterations = counters[KERNEL_ITERATIONS] - iterations;
    counters[NODES] += nodes;
    counters[LP_ITERATIONS] += iterations;
    handoff->spent += SMOOTHING * ((double)(handoff_work(search) - work) - handoff->spent);
    handoff->foreseen +=
        SMOOTHING * (foreseen_work(handoff, (double)nodes, (double)iterations) - handoff->foreseen);
    return event;
}

Stage handoff_search(Search *search)
{
    Handoff *handoff = search->handoff;
    KernelEvent event = search_slice(search);
    if (event == KERNEL_CANDIDATE) {
        kernel_judge_candidate(handoff->kernel,
                               submit_lp_solution(search, kernel_candidate(handoff->kernel), "kernel") &&
                                   !lists_solutions(search->options));
        return STAGE_KERNEL;
    }
    if (event == KERNEL_PAUSED) {
        if (kernel_work(handoff->kernel) < handoff->work_limit)
            return STAGE_KERNEL;
        handoff->unfinished_work += handoff->budget;
        double growth = pow(BUDGET_GROWTH, post_role_count(search->post, ROLE_WORKER));
        handoff->budget_multiple = smaller(handoff->budget_multiple * growth, LAST_BUDGET);
    }
    handoff_take_back(search);
    return STAGE_CLOSED;
}

int64_t handoff_work(const Search *search)
{
    return kernel_work(search->handoff->kernel);
}

int handoff_open_count(const Search *search)
{
    int count = kernel_open_count(search->handoff->kernel);
    return count > 0 ? count : 1;
}

double handoff_bound(const Search *search)
{
    return larger(search->node->bound,
                  granular_bound(search->granularity, kernel_bound(search->handoff->kernel)));
}
