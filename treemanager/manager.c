/* The tree manager: it leases subtrees to its crew and keeps them all busy. The first tells the master how
 * the search stands, and any other tells the manager above it. */
#include "treemanager/manager.h"

#include "common/base/numerics.h"
#include "common/options/goals.h"
#include "treemanager/balance.h"
#include "treemanager/bound_board.h"
#include "treemanager/claims.h"
#include "treemanager/deputy.h"
#include "treemanager/pseudocost_log.h"
#include "treemanager/snapshot.h"

#define PROGRESS_SECONDS 0.05
#define COMPARISON_SECONDS 0.025
#define PSEUDOCOST_SECONDS 0.05 /* between managers */
/* When a worker that was given up comes back, silences of this many times its own are borne from then on.
 * Otherwise a node that outlasts the limit would pass from worker to worker for ever. */
#define SILENCE_MARGIN 2
#define SILENCES_WHILE_ALL_ARE_BUSY 5 /* the limit is this many times longer while no worker is idle */

typedef struct {
    Post *post;
    const Options *options;
    Ledger ledger;
    PseudocostLog *pseudocosts;
    BoundBoard *bounds;
    Courier *courier;
    bool is_first;
    Deputy deputy;  /* unless it is the first */
    bool *given_up; /* for each member */
    double silence_limit;
    Progress told; /* to the master */
    double next_progress, next_comparison, next_pseudocosts;
} Manager;

static void *create_manager(Post *post, const Problem *problem)
{
    Manager *manager = NEW(Manager, 1);
    *manager = (Manager){.post = post,
                         .options = &problem->options,
                         .ledger = ledger_create(post, &problem->options),
                         .pseudocosts = pseudocost_log_create(post, problem->model->columns),
                         .bounds = bound_board_create(post, problem->model),
                         .is_first = post_address(post).index == 0,
                         .given_up = NEW(bool, post_crew(post).count),
                         .silence_limit = problem->options.silence_limit,
                         .told = {.bound = -INFINITY}};
    manager->courier = courier_create(&manager->ledger, manager->is_first && problem->awaits_tree);
    ledger_note_incumbent(&manager->ledger,
                          nextafter(wanted_objective(&problem->options, problem->original), INFINITY));
    if (manager->is_first && !problem->infeasible && !problem->awaits_tree)
        ledger_enqueue(&manager->ledger, (Subtree){.bound = -INFINITY, .open_nodes = 1});
    return manager;
}

static void destroy_manager(void *role)
{
    Manager *manager = role;
    courier_free(manager->courier);
    ledger_free(&manager->ledger);
    pseudocost_log_free(manager->pseudocosts);
    bound_board_free(manager->bounds);
    free(manager->given_up);
    free(manager);
}

/* A lease that comes back has the bound of its last report, but what its statuses proved still holds. */
static Progress current_progress(const Manager *manager)
{
    Progress progress = ledger_progress(&manager->ledger);
    progress.bound = larger(progress.bound, manager->told.bound);
    return progress;
}

static void tell_master(Manager *manager)
{
    if (courier_awaits_tree(manager->courier))
        return;
    manager->told = current_progress(manager);
    manager->next_progress = post_now(manager->post) + PROGRESS_SECONDS;
    post_send(manager->post, THE_MASTER, &(Message){.kind = MESSAGE_PROGRESS, .progress = manager->told});
}

static bool has_news(const Manager *manager)
{
    Progress now = current_progress(manager), told = manager->told;
    return now.bound != told.bound || now.open_nodes != told.open_nodes || now.finished != told.finished ||
           now.effort.nodes != told.effort.nodes || now.effort.lp_iterations != told.effort.lp_iterations;
}

static bool closes_gap(const Manager *manager, double bound)
{
    double incumbent = manager->ledger.incumbent;
    return isfinite(incumbent) && incumbent - bound <= larger(manager->options->absolute_gap,
                                                              manager->options->gap * fabs(incumbent));
}

/* News that ends the search does not wait for the clock. With one worker that includes a closed gap, so that
 * the run stops at the same node each time. */
static bool has_urgent_news(const Manager *manager)
{
    const Ledger *ledger = &manager->ledger;
    int64_t limit = manager->options->node_limit;
    return ledger_is_finished(ledger) != manager->told.finished ||
           (ledger->effort.nodes >= limit && manager->told.effort.nodes < limit) ||
           (post_role_count(manager->post, ROLE_WORKER) == 1 &&
            closes_gap(manager, current_progress(manager).bound) &&
            !closes_gap(manager, manager->told.bound));
}

static void put_to_work(Manager *manager, double now)
{
    Ledger *ledger = &manager->ledger;
    if (courier_holds_grants(manager->courier))
        return;
    while (ledger->queue.count > 0) {
        int member = next_to_serve(ledger);
        /* The idle workers of other managers come before those of this one that are still busy. */
        if (member < 0 || (manager->deputy.parts_owed > 0 && ledger->idle.count == 0))
            break;
        pseudocost_log_tell_if_behind(manager->pseudocosts, member);
        ledger_grant(ledger, member);
    }
    if (!manager->is_first)
        deputy_report(&manager->deputy, ledger, now);
    ask_for_subtrees(ledger, manager->deputy.parts_owed, now);
}

static void hear_from(Manager *manager, int member, double now)
{
    Account *account = &manager->ledger.accounts[member];
    if (manager->given_up[member])
        manager->silence_limit = larger(manager->silence_limit, SILENCE_MARGIN * (now - account->last_heard));
    manager->given_up[member] = false;
    account->last_heard = now;
}

/* These two return false if the message has changed nothing that calls for a grant or a request. */
static bool handle_member(Manager *manager, int member, Message *message)
{
    Ledger *ledger = &manager->ledger;
    switch (message->kind) {
    case MESSAGE_READY:
        ledger_note_ready(ledger, member);
        return true;
    case MESSAGE_STATUS:
        note_claim(ledger, member, (Claim){{.status = message->status}, .status_only = true});
        return message->status.wanted > 0;
    case MESSAGE_REPORT:
        note_claim(ledger, member, (Claim){.report = message->report});
        message->report = (Report){0};
        return true;
    case MESSAGE_SOLUTION: /* on its way to the master's list, ahead of the report that closes its node */
        post_send_up(manager->post, message);
        return false;
    case MESSAGE_PSEUDOCOSTS:
        pseudocost_log_add(manager->pseudocosts, member, &message->pseudocosts);
        pseudocost_log_tell(manager->pseudocosts, member);
        return false;
    default:
        return false;
    }
}

static void pass_down(Manager *manager, const Message *message)
{
    Crew crew = manager->ledger.crew;
    for (int member = 0; crew.kind == ROLE_MANAGER && member < crew.count; member++)
        post_send(manager->post, crew_member(crew, member), message);
}

static bool handle_superior(Manager *manager, Message *message)
{
    Ledger *ledger = &manager->ledger;
    switch (message->kind) {
    case MESSAGE_LEASE:
        deputy_accept(&manager->deputy, ledger, &message->lease);
        return true;
    case MESSAGE_DONATE:
        deputy_note_request(&manager->deputy, &message->donate);
        return true;
    case MESSAGE_INCUMBENT:
        pass_down(manager, message);
        ledger->standing.has_solution = true;
        note_incumbent(ledger, lists_solutions(manager->options) ? INFINITY : message->solution.objective);
        return true;
    case MESSAGE_CUTOFF:
        pass_down(manager, message);
        note_incumbent(ledger, nextafter(message->cutoff, INFINITY));
        return true;
    case MESSAGE_SCRATCH:
        pass_down(manager, message);
        free(ledger->store.file.folder);
        ledger->store.file.folder = message->text;
        message->text = NULL;
        return false;
    case MESSAGE_PSEUDOCOSTS:
        pseudocost_log_add(manager->pseudocosts, ledger->crew.count, &message->pseudocosts);
        return false;
    default:
        return message->kind == MESSAGE_TREE_PART;
    }
}

static void handle_message(void *role, Message *message)
{
    Manager *manager = role;
    Address sender = message->from;
    if (sender.kind == ROLE_GENERATOR)
        sender = (Address){ROLE_WORKER, sender.index / post_generators_per_worker(manager->post)};
    int member = crew_position(manager->ledger.crew, sender);
    double now = post_now(manager->post);
    if (member >= 0)
        hear_from(manager, member, now);
    courier_handle(manager->courier, message);
    if (message->kind == MESSAGE_STOP && manager->is_first)
        tell_master(manager);
    else if (message->kind == MESSAGE_STOP)
        deputy_send_status(&manager->deputy, &manager->ledger);
    else if (message->kind == MESSAGE_BOUNDS)
        bound_board_add(manager->bounds, &message->bounds);
    else if (member >= 0 ? handle_member(manager, member, message) : handle_superior(manager, message))
        put_to_work(manager, now);
    if (manager->is_first && has_urgent_news(manager))
        tell_master(manager);
}

/* While nobody is idle, there is less hurry to give up on a worker that may only be slow. But its nodes hold
 * the bound back, so they must not wait for the rest of the tree. */
static void reclaim_from_silent_workers(Manager *manager, double now)
{
    Ledger *ledger = &manager->ledger;
    if (!ledger_has_workers(ledger) || post_role_count(manager->post, ROLE_WORKER) == 1)
        return;
    bool is_in_demand = ledger->idle.count > 0 || manager->deputy.parts_owed > 0;
    double limit = manager->silence_limit * (is_in_demand ? 1 : SILENCES_WHILE_ALL_ARE_BUSY);
    for (int worker = 0; worker < ledger->crew.count; worker++) {
        const Account *account = &ledger->accounts[worker];
        if (account->state == MEMBER_BUSY &&
            (now - account->last_heard > limit ||
             post_knows_dead(manager->post, crew_member(ledger->crew, worker)))) {
            ledger_revoke(ledger, worker);
            manager->given_up[worker] = true;
            ledger_count(ledger, LEASES_RECLAIMED, 1);
        }
    }
}

static void tick_manager(void *role, double now)
{
    Manager *manager = role;
    Ledger *ledger = &manager->ledger;
    store_watch_memory(&ledger->store);
    courier_tick(manager->courier);
    bound_board_tick(manager->bounds, now);
    reclaim_from_silent_workers(manager, now);
    if (now >= manager->next_comparison) {
        manager->next_comparison = now + COMPARISON_SECONDS;
        compare_bounds(ledger, now);
    }
    put_to_work(manager, now);
    if (!manager->is_first && now >= manager->next_pseudocosts) {
        manager->next_pseudocosts = now + PSEUDOCOST_SECONDS;
        pseudocost_log_tell(manager->pseudocosts, ledger->crew.count);
    }
    if (manager->is_first &&
        (has_urgent_news(manager) || (now >= manager->next_progress && has_news(manager))))
        tell_master(manager);
}

const RoleType manager_role = {
    .create = create_manager, .handle = handle_message, .tick = tick_manager, .destroy = destroy_manager};
