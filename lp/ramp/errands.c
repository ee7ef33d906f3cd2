#include "lp/ramp/errands.h"

#include "lp/branch/reliability.h"
#include "lp/incumbent.h"
#include "lp/path.h"

enum { USUAL_TRIALS = 20, FEWEST_TRIALS_EACH = 2, MOST_TRIALS = 128 };
#define LEAST_SHARED_WORK 4e6 /* of a node's trials; less is done before an answer could come */
/* Helpers first have to reach the node. They get this many times as long as the worker's own trials took. */
#define PATIENCE 2.0
#define PATIENCE_SECONDS 0.01

struct Errands {
    IntArray helpers;
    int64_t ticket;
    int64_t node,
        solves; /* the ticket is for the LP solution with these counts of nodes, and of LPs within it */
    int awaited;
    double patience_ends;
    TrialList made;
};

Errands *errands_create(void)
{
    return NEW(Errands, 1);
}

void errands_free(Errands *errands)
{
    array_free(&errands->helpers);
    array_free(&errands->made);
    free(errands);
}

void errands_set_helpers(Errands *errands, IntArray *helpers)
{
    array_free(&errands->helpers);
    errands->helpers = *helpers;
    *helpers = (IntArray){0};
}

bool errands_have_helpers(const Errands *errands)
{
    return errands->helpers.count > 0;
}

bool errands_were_sent(const Search *search)
{
    const Errands *errands = search->errands;
    return errands->node == search->statistics->counters[NODES] && errands->solves == search->node_solves;
}

static bool sharing_pays(const Search *search, int trials)
{
    double work_per_lp =
        (double)lp_work(search->relaxation.lp) / larger((double)search->statistics->counters[LP_SOLVES], 1);
    return trials >= 2 * FEWEST_TRIALS_EACH &&
           2 * work_per_lp * smaller(trials, USUAL_TRIALS) >= LEAST_SHARED_WORK;
}

static Bytes pack_node_in_hand(Search *search)
{
    Node node = *search->node;
    node.start = relaxation_save(&search->relaxation);
    BoundChanges global_bounds = path_global_bounds(search);
    Bytes bytes = node_pack(search->model, &global_bounds, &node);
    array_free(&global_bounds);
    warm_start_release(node.start);
    return bytes;
}

/* Deals the trials like cards; the first hand is the worker's own. */
static void deal(Search *search, const TrialList *trials, int hands)
{
    Errands *errands = search->errands;
    Errand errand = {++errands->ticket, pack_node_in_hand(search), trial_iteration_limit(search), {0}};
    for (int hand = hands - 1; hand >= 0; hand--) {
        errand.trials.count = 0;
        for (int k = hand; k < trials->count; k += hands)
            array_push(&errand.trials, trials->items[k]);
        if (hand > 0)
            post_send(search->post, (Address){ROLE_WORKER, errands->helpers.items[hand - 1]},
                      &(Message){.kind = MESSAGE_ERRAND, .errand = errand});
    }
    double started = post_now(search->post);
    int64_t work = search_work(search);
    make_trials(search, &errand.trials, errand.iteration_limit);
    search->strong_branching_work += search_work(search) - work;
    double now = post_now(search->post);
    errands->patience_ends = now + PATIENCE * (now - started) + PATIENCE_SECONDS;
    errands->made.count = 0;
    errands->awaited = hands;
    errands_take_answer(errands, &errand);
    errand_clear(&errand);
}

/* A plugin's rows and data, and the other rules, are more than an errand carries. Its bounds and cuts stay
 * with the helper, so they must not rest on a solution that could be lost. */
bool errands_send(Search *search)
{
    Errands *errands = search->errands;
    if (errands->helpers.count == 0 || search->hooks || search->chooser || errands_were_sent(search) ||
        !incumbent_is_confirmed(search))
        return false;
    int hands = 1 + errands->helpers.count;
    TrialList trials =
        list_unreliable_columns(search, (int)clamp(FEWEST_TRIALS_EACH * hands, USUAL_TRIALS, MOST_TRIALS));
    bool pays = sharing_pays(search, trials.count);
    if (pays) {
        errands->node = search->statistics->counters[NODES];
        errands->solves = search->node_solves;
        deal(search, &trials, (int)smaller(hands, floor((double)trials.count / FEWEST_TRIALS_EACH)));
    }
    array_free(&trials);
    return pays;
}

bool errands_must_wait(const Search *search)
{
    return search->errands->awaited > 0 && post_now(search->post) < search->errands->patience_ends;
}

void errands_take_answer(Errands *errands, const Errand *answer)
{
    if (answer->ticket != errands->ticket)
        return;
    errands->awaited--;
    for (int k = 0; k < answer->trials.count; k++)
        array_push(&errands->made, answer->trials.items[k]);
}

const ColumnTrial *errands_find(const Search *search, int column)
{
    const TrialList *made = &search->errands->made;
    for (int k = 0; k < made->count && errands_were_sent(search); k++)
        if (made->items[k].column == column)
            return &made->items[k];
    return NULL;
}

static bool reach_node(Search *search, Bytes bytes)
{
    BoundChanges global_bounds = {0};
    search->node = node_unpack(search->model, bytes, &global_bounds);
    if (search->node)
        path_adopt_global_bounds(search, &global_bounds);
    array_free(&global_bounds);
    search->plunged = false;
    if (!search->node || !path_move_to_node(search) || !search_propagate(search))
        return false;
    relaxation_restore(&search->relaxation, search->node->start);
    return search_solve_relaxation(search);
}

void errand_run(Search *search, Errand *errand)
{
    search_drop_nodes(search);
    if (reach_node(search, errand->node))
        make_trials(search, &errand->trials, errand->iteration_limit);
    else
        errand->trials.count = 0;
    search->statistics->counters[TRIALS_FOR_OTHER_WORKERS] += errand->trials.count;
    node_free(search->node); /* which is not one of this worker's to count */
    search->node = NULL;
    search_drop_nodes(search);
}
