/* The tree manager: it leases subtrees to workers, keeps them all busy, and tells the master how the search
 * stands. */
#include "treemanager/manager.h"

#include "common/base/numerics.h"
#include "common/options/goals.h"
#include "treemanager/balance.h"
#include "treemanager/pseudocost_log.h"
#include "treemanager/snapshot.h"

#define PROGRESS_SECONDS 0.05
/* When a worker that was given up comes back, silences of this many times its own are borne from then on.
 * Otherwise a node that outlasts the limit would pass from worker to worker for ever. */
#define SILENCE_MARGIN 2
#define SILENCES_WHILE_ALL_ARE_BUSY 5 /* the limit is this many times longer while no worker is idle */

typedef struct {
    Post *post;
    const Options *options;
    Ledger ledger;
    PseudocostLog *pseudocosts;
    Courier *courier;
    bool *given_up; /* for each worker */
    double silence_limit;
    Progress told; /* to the master */
    double next_progress, next_exchange;
} Manager;

static void *create_manager(Post *post, const Problem *problem)
{
    Manager *manager = NEW(Manager, 1);
    *manager = (Manager){.post = post,
                         .options = &problem->options,
                         .ledger = ledger_create(post, &problem->options),
                         .pseudocosts = pseudocost_log_create(post, problem->model->columns),
                         .given_up = NEW(bool, post_role_count(post, ROLE_WORKER)),
                         .silence_limit = problem->options.silence_limit,
                         .told = {.bound = -INFINITY}};
    manager->courier = courier_create(&manager->ledger, problem->awaits_tree);
    ledger_note_incumbent(&manager->ledger,
                          nextafter(wanted_objective(&problem->options, problem->original), INFINITY));
    if (!problem->infeasible && !problem->awaits_tree)
        ledger_enqueue(&manager->ledger, (Subtree){.bound = -INFINITY, .open_nodes = 1});
    return manager;
}

static void destroy_manager(void *role)
{
    Manager *manager = role;
    courier_free(manager->courier);
    ledger_free(&manager->ledger);
    pseudocost_log_free(manager->pseudocosts);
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
           (ledger->workers == 1 && closes_gap(manager, current_progress(manager).bound) &&
            !closes_gap(manager, manager->told.bound));
}

static void put_to_work(Manager *manager, double now)
{
    Ledger *ledger = &manager->ledger;
    if (courier_awaits_tree(manager->courier))
        return;
    while (ledger->idle.count > 0 && ledger->queue.count > 0) {
        pseudocost_log_tell(manager->pseudocosts, array_last(&ledger->idle));
        ledger_grant(ledger);
    }
    feed_idle_workers(ledger, now);
}

static void hear_from(Manager *manager, int worker, double now)
{
    Account *account = &manager->ledger.accounts[worker];
    if (manager->given_up[worker])
        manager->silence_limit = larger(manager->silence_limit, SILENCE_MARGIN * (now - account->last_heard));
    manager->given_up[worker] = false;
    account->last_heard = now;
}

static void handle_message(void *role, Message *message)
{
    Manager *manager = role;
    Ledger *ledger = &manager->ledger;
    int worker = message->from.index;
    if (message->from.kind == ROLE_GENERATOR)
        worker /= post_generators_per_worker(manager->post);
    double now = post_now(manager->post);
    if (message->from.kind == ROLE_WORKER || message->from.kind == ROLE_GENERATOR)
        hear_from(manager, worker, now);
    int idle_before = ledger->idle.count;
    switch (message->kind) {
    case MESSAGE_READY:
        ledger_note_ready(ledger, worker);
        break;
    case MESSAGE_STATUS:
        ledger_note_claim(ledger, worker, (Claim){{.status = message->status}, .status_only = true});
        break;
    case MESSAGE_REPORT:
        ledger_note_claim(ledger, worker, (Claim){.report = message->report});
        message->report = (Report){0};
        break;
    case MESSAGE_SOLUTION: /* on its way to the master's list, ahead of the report that closes its node */
        post_send(manager->post, THE_MASTER, message);
        return;
    case MESSAGE_INCUMBENT:
        ledger->standing.has_solution = true;
        ledger_note_incumbent(ledger,
                              lists_solutions(manager->options) ? INFINITY : message->solution.objective);
        break;
    case MESSAGE_CUTOFF:
        ledger_note_incumbent(ledger, nextafter(message->cutoff, INFINITY));
        break;
    case MESSAGE_SCRATCH:
        free(ledger->store.file.folder);
        ledger->store.file.folder = message->text;
        message->text = NULL;
        return;
    case MESSAGE_PSEUDOCOSTS:
        pseudocost_log_add(manager->pseudocosts, worker, &message->pseudocosts);
        pseudocost_log_tell(manager->pseudocosts, worker);
        return;
    case MESSAGE_STOP:
        tell_master(manager);
        return;
    case MESSAGE_TREE_PART:
        courier_handle(manager->courier, message);
        break;
    default:
        courier_handle(manager->courier, message);
        return;
    }
    /* Statuses are most of the traffic, and looking for donors takes a pass over all workers. */
    if (message->kind != MESSAGE_STATUS || ledger->idle.count != idle_before)
        put_to_work(manager, now);
    if (has_urgent_news(manager))
        tell_master(manager);
}

/* While nobody is idle, there is less hurry to give up on a worker that may only be slow. But its nodes hold
 * the bound back, so they must not wait for the rest of the tree. */
static void reclaim_from_silent_workers(Manager *manager, double now)
{
    Ledger *ledger = &manager->ledger;
    double limit = manager->silence_limit * (ledger->idle.count > 0 ? 1 : SILENCES_WHILE_ALL_ARE_BUSY);
    for (int worker = 0; worker < ledger->workers && ledger->workers > 1; worker++) {
        const Account *account = &ledger->accounts[worker];
        if (account->state == WORKER_BUSY &&
            (now - account->last_heard > limit ||
             post_knows_dead(manager->post, (Address){ROLE_WORKER, worker}))) {
            ledger_revoke(ledger, worker);
            manager->given_up[worker] = true;
            post_statistics(manager->post)->counters[LEASES_RECLAIMED]++;
        }
    }
}

static void tick_manager(void *role, double now)
{
    Manager *manager = role;
    store_watch_memory(&manager->ledger.store);
    courier_tick(manager->courier);
    reclaim_from_silent_workers(manager, now);
    put_to_work(manager, now);
    if (now >= manager->next_exchange)
        manager->next_exchange = now + even_out_bounds(&manager->ledger, now);
    if (has_urgent_news(manager) || (now >= manager->next_progress && has_news(manager)))
        tell_master(manager);
}

const RoleType manager_role = {
    .create = create_manager, .handle = handle_message, .tick = tick_manager, .destroy = destroy_manager};
