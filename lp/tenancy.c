#include "lp/tenancy.h"

#include "common/options/goals.h"
#include "lp/handoff.h"
#include "lp/local/local.h"
#include "lp/news.h"
#include "lp/ramp/errands.h"

/* A new lease changes fastest, so its statuses come sooner. */
#define FIRST_STATUS_SECONDS 0.005
#define STATUS_SECONDS 0.05
enum { MOST_COPIES = 4 };                    /* of subtrees that the manager should keep for one lease */
enum { PLENTY_OF_NODES = 6, FEW_NODES = 1 }; /* in the queue */

void tenancy_drop_additions(Tenancy *tenancy)
{
    for (int k = 0; k < tenancy->additions.count; k++)
        free(tenancy->additions.items[k].subtree.nodes.data);
    array_free(&tenancy->additions);
}

void say_ready(const Search *search)
{
    post_send_up(search->post, &(Message){.kind = MESSAGE_READY});
}

Effort total_effort(const Search *search)
{
    return effort_plus(search_effort(search), local_borrowed_effort(search));
}

static bool is_running_out(const Tenancy *tenancy, const Search *search)
{
    return tenancy->supply != SUPPLY_NEW && queue_count(&search->queue) <= FEW_NODES && !local_rest(search);
}

static WorkerStatus current_status(const Tenancy *tenancy, const Search *search)
{
    return (WorkerStatus){
        .number = tenancy->number,
        .bound = search_bound(search),
        .open_nodes = search_open_count(search),
        .incumbent = lists_solutions(search->options) ? INFINITY : search->incumbent.objective,
        .effort = effort_minus(total_effort(search), tenancy->reported),
        .wanted = is_running_out(tenancy, search),
    };
}

void tenancy_send_status(Tenancy *tenancy, const Search *search)
{
    if (tenancy->has_lease)
        post_send_up(search->post,
                     &(Message){.kind = MESSAGE_STATUS, .status = current_status(tenancy, search)});
}

static void forget_request(Tenancy *tenancy, Search *search)
{
    tenancy->parts_wanted = 0;
    errands_set_helpers(search->errands, &(IntArray){0});
}

/* Those who take over its nodes need a worker's first observations at once. Later ones can wait for a batch.
 */
static void share_early_pseudocosts(Tenancy *tenancy, Search *search)
{
    int64_t work = search_total_work(search);
    if (work < 2 * tenancy->work_at_sharing)
        return;
    tenancy->work_at_sharing = work;
    share_pseudocosts(search);
}

/* Completes the report with the status of the nodes that are still here, sends it and frees it. */
static void send_report(Tenancy *tenancy, Search *search, Report report)
{
    share_early_pseudocosts(tenancy, search);
    report.status = current_status(tenancy, search);
    report.answers_request = tenancy->parts_wanted > 0;
    Message message = {.kind = MESSAGE_REPORT, .report = report};
    post_send_up(search->post, &message);
    message_clear(&message);
    tenancy->reported = total_effort(search);
    tenancy->has_lease = report.status.open_nodes > 0;
    tenancy->number.revision++;
    if (!report.omits_kept)
        tenancy->grants_since_snapshot = 0;
    forget_request(tenancy, search);
}

static void take_in(Tenancy *tenancy, Search *search, const Lease *lease)
{
    if (!tenancy->has_lease)
        search_abandon(search);
    sharing_accept(&tenancy->sharing, search, lease);
    tenancy->has_lease = true;
    tenancy->supply = SUPPLY_NEW;
    tenancy->grants_since_snapshot++;
    tenancy->number.grants = lease->number.grants;
    tenancy->status_interval = FIRST_STATUS_SECONDS;
    tenancy->next_status = post_now(search->post) + FIRST_STATUS_SECONDS;
}

static void give_up_lease(Tenancy *tenancy, Search *search)
{
    search_abandon(search);
    tenancy_drop_additions(tenancy);
    forget_request(tenancy, search);
    tenancy->has_lease = false;
}

static void accept_lease(Tenancy *tenancy, Search *search, Lease *lease)
{
    if (lease->number.serial != tenancy->number.serial) {
        give_up_lease(tenancy, search);
        tenancy->number = lease->number;
    }
    if (!tenancy->has_lease) {
        take_in(tenancy, search, lease);
        return;
    }
    array_push(&tenancy->additions, *lease);
    lease->subtree.nodes = (Bytes){0};
}

void tenancy_handle(Tenancy *tenancy, Search *search, Message *message)
{
    if (message->kind == MESSAGE_LEASE) {
        accept_lease(tenancy, search, &message->lease);
    } else if (message->kind == MESSAGE_REVOKE && message->revoked.serial == tenancy->number.serial) {
        give_up_lease(tenancy, search);
        say_ready(search);
    } else if (message->kind == MESSAGE_DONATE && tenancy->has_lease &&
               message->donate.number.serial == tenancy->number.serial) {
        tenancy->parts_wanted = message->donate.parts;
        errands_set_helpers(search->errands, &message->donate.helpers);
    }
}

static void take_additions(Tenancy *tenancy, Search *search)
{
    for (int k = 0; k < tenancy->additions.count; k++)
        take_in(tenancy, search, &tenancy->additions.items[k]);
    tenancy_drop_additions(tenancy);
}

/* A request is answered between nodes, once there is a node to give and one to keep. */
void tenancy_exchange(Tenancy *tenancy, Search *search)
{
    bool owes_nodes = tenancy->parts_wanted > 0 && !local_rest(search);
    if (owes_nodes && search->stage == STAGE_KERNEL && handoff_open_count(search) > 1)
        handoff_take_back(search);
    if (search->node)
        return;
    if (!local_rest(search))
        take_additions(tenancy, search);
    if (owes_nodes && queue_count(&search->queue) > 1)
        send_report(tenancy, search, sharing_donate(&tenancy->sharing, search, tenancy->parts_wanted));
    if (tenancy->grants_since_snapshot >= MOST_COPIES && sharing_snapshot_is_cheap(&tenancy->sharing, search))
        send_report(tenancy, search, sharing_snapshot(&tenancy->sharing, search));
    Report report;
    if (sharing_unload(&tenancy->sharing, search, &report))
        send_report(tenancy, search, report);
}

void tenancy_review(Tenancy *tenancy, Search *search)
{
    if (search_open_count(search) == 0)
        take_additions(tenancy, search);
    if (search_open_count(search) == 0) {
        send_report(tenancy, search, (Report){0});
        return;
    }
    if (tenancy->supply == SUPPLY_NEW && queue_count(&search->queue) >= PLENTY_OF_NODES &&
        !search_is_alone(search))
        tenancy->supply = SUPPLY_HAS_GROWN;
    if (tenancy->supply == SUPPLY_HAS_GROWN && tenancy->additions.count == 0 &&
        is_running_out(tenancy, search)) {
        tenancy->supply = SUPPLY_ASKED_FOR;
        tenancy_send_status(tenancy, search);
    }
}

void tenancy_send_snapshot(Tenancy *tenancy, Search *search)
{
    if (!tenancy->has_lease || search_open_count(search) == 0)
        return;
    if (search->stage == STAGE_KERNEL)
        handoff_take_back(search);
    if (search_open_count(search) == 0)
        take_additions(tenancy, search);
    send_report(tenancy, search, sharing_snapshot(&tenancy->sharing, search));
}

void tenancy_tick(Tenancy *tenancy, Search *search, double now)
{
    sharing_watch_memory(&tenancy->sharing, search);
    if (now < tenancy->next_status)
        return;
    tenancy->status_interval = smaller(2 * tenancy->status_interval, STATUS_SECONDS);
    tenancy->next_status = now + tenancy->status_interval;
    tenancy_send_status(tenancy, search);
}
