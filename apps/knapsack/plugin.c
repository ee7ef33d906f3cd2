/* The knapsack plugin. The LP bound of a knapsack is weak mostly because it may take a fractional number of
 * items, so the root is split by that number. Reduced costs then fix most items in each child, and the dense
 * kernel searches what is left. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tabu.h"

enum {
    SIZES_EACH_WAY = 6,   /* that get a child of their own */
    FEWEST_IDLE_RUNS = 8, /* of tabu search in a row without a gain, that end it at the root */
    MOST_ROOT_RUNS = 200,
    LONGEST_TURN = 100000000 /* in work */
};
/* The share of the effort for tabu search grows between these, as a proof gets out of reach. */
#define LEAST_TABU_SHARE 0.1
#define MOST_TABU_SHARE 0.9
#define TABU_PATIENCE 3e10 /* the work of all workers without a gain, that halves what is above the least */
#define EASY_BITS 50.0
#define HOPELESS_BITS 75.0

enum { GREEDY_SOLUTIONS, TABU_RUNS, SPLITS };
static const char *const counters[] = {"greedy_solutions", "tabu_runs", "splits", NULL};

typedef struct {
    Knapsack knapsack;
    Packing packing;
    Tabu *tabu;              /* NULL until the first node */
    double share, shared_at; /* for tabu search, and the cutoff that it was set at */
    int64_t gained_at;       /* the role's work then */
    double credit;           /* work that tabu search is owed */
    int64_t credited;        /* the role's work when that was last reckoned */
} State;

static void destroy(void *context)
{
    State *state = context;
    tabu_free(state->tabu);
    packing_free(&state->packing);
    knapsack_clear(&state->knapsack);
    free(state);
}

static CoppiceCode read_file(CoppiceCall *call, const char *path, int index, void **context)
{
    State *state = *context = NEW(State, 1);
    return knapsack_read(call, path, index, &state->knapsack);
}

static CoppiceCode formulate(CoppiceCall *call, void *context, Coppice *model)
{
    State *state = context;
    return state ? knapsack_formulate(call, &state->knapsack, model) : COPPICE_OK;
}

static CoppiceCode unpack(CoppiceCall *call, const void *data, size_t size, void **context)
{
    (void)data, (void)size;
    State *state = *context = NEW(State, 1);
    CoppiceCode code = knapsack_from_model(call, &state->knapsack);
    state->packing = packing_create(&state->knapsack);
    return code;
}

static void submit_greedy(CoppiceCall *call, const Packing *packing)
{
    if (packing->profit >= coppice_cutoff(call))
        coppice_count(call, GREEDY_SOLUTIONS, coppice_submit(call, packing->values));
}

static bool is_chosen(CoppiceCall *call, const char *heuristic)
{
    const char *choice = coppice_option_text(call, "start");
    return strcmp(choice, "all") == 0 || strcmp(choice, heuristic) == 0;
}

static void run_first_heuristics(CoppiceCall *call, Packing *packing)
{
    for (int is_dual = 0; is_dual <= 1; is_dual++) {
        for (int efficiency = 0;
             efficiency < EFFICIENCY_COUNT && is_chosen(call, is_dual ? "dual" : "primal"); efficiency++) {
            pack_greedily(packing, efficiency, is_dual);
            submit_greedy(call, packing);
        }
    }
    if (is_chosen(call, "adaptive")) {
        pack_adaptively(packing, NULL);
        submit_greedy(call, packing);
    }
    if (is_chosen(call, "fixing")) {
        pack_by_fixing(call, packing, coppice_option_number(call, "gamma"));
        submit_greedy(call, packing);
    }
    if (is_chosen(call, "hybrid")) {
        pack_by_agreement(call, packing);
        submit_greedy(call, packing);
    }
}

/* The model may have been built or changed by a program, so this works on a state of its own. */
static CoppiceCode upper_bound(CoppiceCall *call, void *context)
{
    const State *as_read = context;
    void *state = NULL;
    CoppiceCode code = unpack(call, NULL, 0, &state);
    if (code == COPPICE_OK)
        run_first_heuristics(call, &((State *)state)->packing);
    destroy(state);
    if (as_read && as_read->knapsack.stated_optimum > 0)
        coppice_set_json_number(call, "stated_optimum", as_read->knapsack.stated_optimum);
    return code;
}

static CoppiceCode print_solution(CoppiceCall *call, void *context, const double *values)
{
    (void)context;
    int chosen = 0;
    for (int item = 0; item < coppice_call_model(call)->columns; item++)
        chosen += values[item] > 0.5;
    coppice_set_json_number(call, "items_chosen", chosen);
    return COPPICE_OK;
}

static bool run_tabu(CoppiceCall *call, State *state)
{
    bool ran = !coppice_should_stop(call) && tabu_run(call, state->tabu);
    coppice_count(call, TABU_RUNS, ran);
    return ran;
}

/* Goes on for as long again as it took to make the last gain. */
static void run_tabu_at_root(CoppiceCall *call, State *state)
{
    for (int runs = 0, last_gain = 0; runs < FEWEST_IDLE_RUNS + 2 * last_gain && runs < MOST_ROOT_RUNS;
         runs++) {
        double before = coppice_cutoff(call);
        if (!run_tabu(call, state))
            break;
        last_gain = coppice_cutoff(call) > before ? runs + 1 : last_gain;
    }
}

static double tabu_share(CoppiceCall *call, State *state)
{
    double given = coppice_option_number(call, "tabu.share");
    if (given > 0)
        return given;
    if (state->share == 0 || state->shared_at != coppice_cutoff(call)) {
        double hardness = (tabu_bits_of_doubt(call, state->tabu) - EASY_BITS) / (HOPELESS_BITS - EASY_BITS);
        state->share = fmin(fmax(hardness, LEAST_TABU_SHARE), MOST_TABU_SHARE);
        state->shared_at = coppice_cutoff(call);
        state->gained_at = coppice_work(call);
    }
    if (state->share == MOST_TABU_SHARE)
        return state->share;
    double wait =
        coppice_call_workers(call) * (double)(coppice_work(call) - state->gained_at) / TABU_PATIENCE;
    return LEAST_TABU_SHARE + (state->share - LEAST_TABU_SHARE) / (1 + wait * wait);
}

static void run_tabu_in_tree(CoppiceCall *call, State *state)
{
    double share = tabu_share(call, state);
    int64_t began = coppice_work(call);
    state->credit += (double)(began - state->credited) * share / (1 - share);
    double turn = fmin(state->credit, LONGEST_TURN);
    while ((double)(coppice_work(call) - began) < turn && run_tabu(call, state))
        continue;
    state->credit -= (double)(coppice_work(call) - began);
}

static CoppiceCode heuristic(CoppiceCall *call, void *context, const CoppiceNode *node)
{
    State *state = context;
    if (coppice_option_number(call, "rounding")) {
        pack_by_lp(&state->packing, node->values, node->reduced_costs);
        submit_greedy(call, &state->packing);
    }
    if (!coppice_option_number(call, "tabu"))
        return COPPICE_OK;
    if (state->tabu) {
        run_tabu_in_tree(call, state);
    } else {
        state->tabu = tabu_create(call, &state->packing, size_of_choice(&state->knapsack, node->values));
        if (node->depth == 0)
            run_tabu_at_root(call, state);
    }
    state->credited = coppice_work(call);
    return COPPICE_OK;
}

/* Lichtenberger 8.2.2: the solver's cover and Gomory cuts, at every so many levels. */
static CoppiceCode keep_cutting(CoppiceCall *call, void *context, const CoppiceNode *node, bool *go_on)
{
    (void)context;
    int levels = (int)coppice_option_number(call, "cut-levels");
    *go_on = levels > 0 && node->depth % levels == 0 && (*go_on || node->solves == 1);
    return COPPICE_OK;
}

static void add_child_of_sizes(CoppiceCall *call, const Knapsack *knapsack, double least, double most)
{
    const bool is_split = true;
    coppice_add_child(call);
    coppice_add_cut(call, COPPICE_LOCAL, least, most, knapsack->items, knapsack->numbers, NULL);
    coppice_set_node_data(call, &is_split, sizeof is_split);
}

/* The outermost children take all the sizes beyond, and their LPs usually prune them. */
static CoppiceCode branch(CoppiceCall *call, void *context, const CoppiceNode *node)
{
    const Knapsack *knapsack = &((State *)context)->knapsack;
    if (node->data || !coppice_option_number(call, "split"))
        return COPPICE_OK;
    int below = (int)size_of_choice(knapsack, node->values);
    coppice_add_candidate(call);
    for (int step = 0; step <= SIZES_EACH_WAY; step++) {
        bool is_last = step == SIZES_EACH_WAY;
        add_child_of_sizes(call, knapsack, is_last ? -INFINITY : (double)(below - step), below - step);
        add_child_of_sizes(call, knapsack, below + 1 + step, is_last ? INFINITY : (double)(below + 1 + step));
    }
    coppice_count(call, SPLITS, 1);
    return COPPICE_OK;
}

/* Lichtenberger 8.4.3. The solver's options steer the trees that follow, which is the rest of 8.4. */
static CoppiceCode initial_solution(CoppiceCall *call, void *context, const CoppiceNode *node)
{
    Packing *packing = &((State *)context)->packing;
    CoppiceNeighbourhood neighbourhood = coppice_neighbourhood(call);
    pack_by_lp(packing, node->values, node->reduced_costs);
    submit_greedy(call, packing);
    if (strcmp(coppice_option_text(call, "centres"), "incumbent") == 0) {
        coppice_create_local_tree(call, &neighbourhood);
        return COPPICE_OK;
    }
    neighbourhood.centre = packing->values;
    coppice_create_local_tree(call, &neighbourhood);
    for (int efficiency = BY_RELATIVE_WEIGHT; efficiency <= BY_SCARCITY; efficiency++) {
        pack_greedily(packing, efficiency, false);
        submit_greedy(call, packing);
        coppice_create_local_tree(call, &neighbourhood);
    }
    return COPPICE_OK;
}

static const CoppicePluginOption options[] = {
    {"split", "on", "branch first on the number of items chosen", .choices = "on|off"},
    {"start", "all", "the heuristics before the search",
     .choices = "all|none|primal|dual|adaptive|fixing|hybrid"},
    {"gamma", "0.25", "the fixing heuristic first leaves out the items whose LP value is below this",
     .most = 1},
    {"rounding", "on", "at each node, choose items greedily by their LP values", .choices = "on|off"},
    {"tabu", "on", "tabu search among the choices of one size", .choices = "on|off"},
    {"tabu.share", "0", "its share of the effort; 0 goes by how hard a proof looks", .most = 0.99},
    {"cut-levels", "0", "levels of the tree between those with cover and Gomory cuts; 0 for no cuts",
     .most = 1e9, .whole = true},
    {"centres", "incumbent", "of the first local trees: the incumbent, or three greedy solutions",
     .choices = "incumbent|greedy"},
    {0},
};

static const char *const defaults[] = {
    "kernel=always",
    "emphasis=proof",
    "cuts.mir=off",
    "cuts.flow-cover=off",
    "cuts.path-mixing=off",
    "cuts.cutset=off",
    "cuts.clique=off",
    "cuts.odd-cycle=off",
    "cuts.zero-half=off",
    "cuts.implied-bound=off",
    NULL,
};

const CoppicePlugin knapsack_plugin = {
    COPPICE_PLUGIN_HEADER,
    .name = "knapsack",
    .options = options,
    .defaults = defaults,
    .counters = counters,
    .read = read_file,
    .formulate = formulate,
    .upper_bound = upper_bound,
    .print_solution = print_solution,
    .unpack = unpack,
    .destroy = destroy,
    .heuristic = heuristic,
    .keep_cutting = keep_cutting,
    .branch = branch,
    .initial_solution = initial_solution,
};
