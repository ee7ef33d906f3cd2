/* The worker that steers lends the trees' nodes in stints, to itself and to the idle workers. */
#include "lp/local/state.h"

#include "common/options/goals.h"
#include "lp/incumbent.h"
#include "lp/path.h"

/* A stint has at most half its tree's nodes so far, so that events come in time and young trees spread. */
enum { FEWEST_STINT_NODES = 8 };
/* A worker that has nothing to do takes back a loan this old, since the borrower may be lost. */
#define OVERDUE_SECONDS 0.25

/* Trees overlap, so a list of solutions would get some twice. */
LocalBranching *local_create(const Search *search)
{
    const Options *options = search->options;
    return options->local.most_trees > 0 && options->sub_mip.depth == 0 && !lists_solutions(options)
               ? NEW(LocalBranching, 1)
               : NULL;
}

const Node *local_rest(const Search *search)
{
    return search->local && search->local->steering ? search->local->steering->rest : NULL;
}

Effort local_borrowed_effort(const Search *search)
{
    return search->local ? search->local->borrowed : (Effort){0};
}

static int worker_count(const Search *search)
{
    return post_role_count(search->post, ROLE_WORKER);
}

static Loan *own_loan(const Search *search)
{
    return &search->local->steering->loans[post_address(search->post).index];
}

void local_abandon(Search *search)
{
    if (!search->local)
        return;
    Steering *steering = search->local->steering;
    search->local->own = (OwnStint){0};
    search->local->steering = NULL;
    if (!steering)
        return;
    for (int k = 0; k < steering->trees.count; k++)
        tree_free(steering->trees.items[k]);
    for (int k = 0; k < worker_count(search); k++) {
        stint_clear(&steering->loans[k].stint);
        stint_clear(&steering->loans[k].answer);
    }
    node_free(steering->rest);
    array_free(&steering->trees);
    array_free(&steering->active);
    array_free(&steering->policy.centres);
    free(steering->lp_values);
    free(steering->loans);
    free(steering);
}

/* Those that a snapshot has left with the node in hand, or none. */
static Bytes saved_trees(const Search *search)
{
    const Node *node = search->node;
    for (int k = 0; node->parent && node->decision.column < 0 && k < search->annexes.count; k++)
        if (search->annexes.items[k].depth == node->parent->depth)
            return search->annexes.items[k].annex.local_trees;
    return (Bytes){0};
}

static void take_rest(Search *search, Ancestor *parent, WarmStart *start)
{
    Steering *steering = search->local->steering = NEW(Steering, 1);
    steering->rest = node_create(
        (Node){.parent = parent, .start = start, .decision = NO_DECISION, .bound = search->node->bound});
    steering->lp_values = COPY(search->values, search->model->columns);
    steering->loans = NEW(Loan, worker_count(search));
    policy_reset(search);
}

/* The rest is never the root itself, or local branching would begin there again. */
static void begin_at_root(Search *search)
{
    Ancestor *path = ancestor_retain(path_extend(search));
    if (!path)
        path = ancestor_create(NULL, NULL, 0);
    WarmStart *start = relaxation_save(&search->relaxation);
    take_rest(search, path, start);
    ancestor_release(path);
    warm_start_release(start);
    event_initial_solution(search);
}

/* The step that has carried the trees leaves the path. */
static void resume(Search *search, Bytes trees)
{
    take_rest(search, search->node->parent->parent, search->node->start);
    Wire wire = wire_reader(trees);
    wire_trees(&wire, search);
    if (wire.failed)
        search_give_up(search, "a worker was sent damaged local trees");
}

bool local_begin(Search *search)
{
    if (!search->local || search->local->steering)
        return false;
    Bytes trees = saved_trees(search);
    if (trees.size > 0)
        resume(search, trees);
    else if (node_is_root(search->node))
        begin_at_root(search);
    return search->local->steering != NULL;
}

/* The tree with the fewest loans, and of those the one with the best bound; or NULL if none has a part. */
static LocalTree *next_tree(const Steering *steering)
{
    LocalTree *best = NULL;
    for (int k = 0; k < steering->active.count; k++) {
        LocalTree *tree = steering->trees.items[steering->active.items[k]];
        if (tree->parts.count > 0 &&
            (!best || tree->loans < best->loans ||
             (tree->loans == best->loans && tree->parts.items[0].key < best->parts.items[0].key)))
            best = tree;
    }
    return best;
}

static void lend(Search *search, int worker)
{
    Steering *steering = search->local->steering;
    Loan *loan = &steering->loans[worker];
    LocalTree *tree = loan->open ? NULL : next_tree(steering);
    if (!tree)
        return;
    tree->loans++;
    double nodes = smaller(larger((double)tree->facts.nodes / 2, FEWEST_STINT_NODES),
                           ceil((double)tree_allowance(tree) / tree->loans));
    *loan = (Loan){.open = true,
                   .tree = tree,
                   .since = post_now(search->post),
                   .stint = {.ticket = ++search->local->tickets,
                             .node_limit = (int64_t)nodes,
                             .parts_wanted = worker_count(search)}};
    tree_take_parts(tree, worker_count(search), &loan->stint);
    if (loan == own_loan(search)) {
        stint_begin(search, post_address(search->post), &loan->stint);
        return;
    }
    post_send(search->post, (Address){ROLE_WORKER, worker},
              &(Message){.kind = MESSAGE_STINT, .stint = loan->stint});
    search->statistics->counters[STINTS_LENT]++;
}

static bool is_wanted(const Loan *loan)
{
    return loan->tree && loan->tree->facts.state == COPPICE_TREE_ACTIVE;
}

static void book_progress(Search *search, Loan *loan, const Stint *answer)
{
    int64_t nodes = answer->effort.nodes - loan->booked_nodes;
    loan->booked_nodes = answer->effort.nodes;
    tree_book(search, loan->tree, nodes, answer->found);
    if (nodes > 0)
        event_new_node(search, loan->tree);
}

bool is_safe_to_count(const Search *search, const Stint *answer)
{
    return search->incumbent.objective <= answer->incumbent + EPSILON;
}

static void settle(Search *search, Loan *loan)
{
    if (!loan->is_answered || (is_wanted(loan) && !is_safe_to_count(search, &loan->answer)))
        return;
    if (is_wanted(loan)) {
        loan->tree->loans--;
        tree_add_parts(loan->tree, &loan->answer);
        book_progress(search, loan, &loan->answer);
        if (loan->answer.incomplete)
            tree_abort(search, loan->tree);
    }
    stint_clear(&loan->stint);
    stint_clear(&loan->answer);
    *loan = (Loan){0};
}

static bool reclaim_overdue_loans(Search *search)
{
    bool any = false;
    for (int worker = 0; worker < worker_count(search); worker++) {
        Loan *loan = &search->local->steering->loans[worker];
        if (!is_wanted(loan) || post_now(search->post) < loan->since + OVERDUE_SECONDS)
            continue;
        loan->tree->loans--;
        tree_add_parts(loan->tree, &loan->stint);
        loan->tree = NULL;
        search->statistics->counters[STINTS_RECLAIMED]++;
        any = true;
    }
    return any;
}

/* Tells of the first tree that is new or has ended, if there is one. An event may make more of both. */
static bool raise_event(Search *search)
{
    Steering *steering = search->local->steering;
    if (steering->announced < steering->trees.count) {
        event_tree_created(search, steering->trees.items[steering->announced++]);
        return true;
    }
    for (int k = 0; k < steering->active.count; k++) {
        LocalTree *tree = steering->trees.items[steering->active.items[k]];
        tree_review(search, tree);
        if (tree->facts.state != COPPICE_TREE_ACTIVE) {
            steering->active.items[k] = array_last(&steering->active);
            steering->active.count--;
            event_tree_finished(search, tree);
            return true;
        }
    }
    return false;
}

static void end_own_stint(Search *search)
{
    own_loan(search)->answer = stint_end(search);
    own_loan(search)->is_answered = true;
}

Subtree local_pack_rest(Search *search)
{
    if (local_has_stint(search) && (!search->node || search->stage == STAGE_KERNEL))
        end_own_stint(search);
    Wire wire = {0};
    wire_trees(&wire, search);
    Subtree rest = pack_rest_with(search, wire.bytes);
    free(wire.bytes.data);
    return rest;
}

static bool step_own_stint(Search *search)
{
    Loan *loan = own_loan(search);
    if (is_wanted(loan) && !stint_is_over(search)) {
        bool worked = stint_step(search);
        book_progress(search, loan, &search->local->own.answer);
        return worked || stint_is_over(search);
    }
    end_own_stint(search);
    return true;
}

static void release_rest(Search *search)
{
    Node *rest = node_create(*local_rest(search));
    search_abandon(search);
    queue_push(&search->queue, rest);
}

static bool steer(Search *search)
{
    Steering *steering = search->local->steering;
    for (int worker = 0; worker < worker_count(search); worker++)
        settle(search, &steering->loans[worker]);
    if (raise_event(search))
        return true;
    if (steering->active.count == 0 || steering->rest->bound > search->incumbent.cutoff) {
        release_rest(search);
        return true;
    }
    /* A stint's bounds and cuts stay with the borrower, so they must not rest on a solution that could be
     * lost. */
    int borrowers = incumbent_is_confirmed(search) ? worker_count(search) : 1;
    for (int k = 0; k < borrowers; k++)
        lend(search, (post_address(search->post).index + k) % worker_count(search));
    return local_has_stint(search) ? step_own_stint(search) : reclaim_overdue_loans(search);
}

static bool help(Search *search)
{
    if (!stint_is_over(search))
        return stint_step(search) || stint_is_over(search);
    Address lender = search->local->own.lender;
    Message message = {.kind = MESSAGE_STINT_DONE, .stint = stint_end(search)};
    search->local->borrowed = effort_minus(search->local->borrowed, message.stint.effort);
    post_send(search->post, lender, &message);
    message_clear(&message);
    return true;
}

bool local_step(Search *search)
{
    return local_rest(search) ? steer(search) : local_has_stint(search) && help(search);
}

static void take_answer(Search *search, Message *message)
{
    LocalBranching *local = search->local;
    local->borrowed = effort_plus(local->borrowed, message->stint.effort);
    if (!local->steering || message->from.index >= worker_count(search))
        return;
    Loan *loan = &local->steering->loans[message->from.index];
    if (loan->open && !loan->is_answered && loan->stint.ticket == message->stint.ticket) {
        loan->is_answered = true;
        loan->answer = message->stint;
        message->stint = (Stint){0};
    }
}

/* A worker that has other work does not answer, and so is lent nothing more. */
void local_receive(Search *search, Message *message)
{
    if (!search->local || search->halted)
        return;
    if (message->kind == MESSAGE_STINT_DONE)
        take_answer(search, message);
    else if (!local_has_stint(search) && search_open_count(search) == 0)
        stint_begin(search, message->from, &message->stint);
}
