/* The LP worker role: it searches one lease at a time, and tells the tree manager what has become of it. */
#include "lp/worker.h"

#include "common/options/goals.h"
#include "common/transport/saving.h"
#include "lp/cutting.h"
#include "lp/handoff.h"
#include "lp/heuristics/heuristics.h"
#include "lp/incumbent.h"
#include "lp/knowledge.h"
#include "lp/local/local.h"
#include "lp/pausing.h"
#include "lp/plugin/hooks.h"
#include "lp/pricing/priced_node.h"
#include "lp/pure_lp.h"
#include "lp/sharing.h"

#define STATUS_SECONDS 0.05
#define IDLE_SECONDS 0.02 /* without a lease, after which one is not about to come */
/* Pseudocosts are shared often while they are young, and at this interval later. */
#define FIRST_PSEUDOCOST_SECONDS 0.01
#define LAST_PSEUDOCOST_SECONDS 1.0

typedef struct {
    Post *post;
    Search *search;
    Sharing sharing;
    bool is_pure_lp;
    bool has_lease;
    LeaseNumber lease;
    Effort reported;
    bool has_request;
    int parts_wanted;
    double last_busy;
    double next_status, next_pseudocosts, pseudocost_interval;
} Worker;

static void say_ready(Worker *worker)
{
    post_send(worker->post, THE_MANAGER, &(Message){.kind = MESSAGE_READY});
}

void *worker_create(Post *post, const Problem *problem, SubMipSolver solve_sub_mip)
{
    Worker *worker = NEW(Worker, 1);
    worker->post = post;
    worker->search = search_create(post, problem, solve_sub_mip);
    worker->sharing = sharing_create(worker->search);
    worker->is_pure_lp =
        model_is_lp(problem->original) && !hooks_have_lazy_rows(worker->search) && !worker->search->pricing;
    worker->pseudocost_interval = FIRST_PSEUDOCOST_SECONDS;
    worker->last_busy = post_now(post);
    say_ready(worker);
    return worker;
}

static void destroy_worker(void *role)
{
    Worker *worker = role;
    search_free(worker->search);
    free(worker);
}

static Effort total_effort(const Worker *worker)
{
    const int64_t *counters = worker->search->statistics->counters;
    Effort borrowed = local_borrowed_effort(worker->search);
    return (Effort){counters[NODES] + borrowed.nodes, counters[LP_ITERATIONS] + borrowed.lp_iterations};
}

static WorkerStatus current_status(const Worker *worker)
{
    const Search *search = worker->search;
    Effort total = total_effort(worker);
    return (WorkerStatus){
        .number = worker->lease,
        .bound = search_bound(search),
        .open_nodes = search_open_count(search),
        .incumbent = lists_solutions(search->options) ? INFINITY : search->incumbent.objective,
        .effort = {total.nodes - worker->reported.nodes,
                   total.lp_iterations - worker->reported.lp_iterations},
    };
}

static void send_status(Worker *worker)
{
    if (worker->has_lease)
        post_send(worker->post, THE_MANAGER,
                  &(Message){.kind = MESSAGE_STATUS, .status = current_status(worker)});
}

static void share_pseudocosts(Worker *worker)
{
    Pseudocosts *pseudocosts = &worker->search->pseudocosts;
    if (pseudocosts->unshared.count == 0 || post_role_count(worker->post, ROLE_WORKER) == 1)
        return;
    post_send(worker->post, THE_MANAGER,
              &(Message){.kind = MESSAGE_PSEUDOCOSTS, .pseudocosts = pseudocosts->unshared});
    pseudocosts_mark_shared(pseudocosts);
}

/* Completes the report with the status of the nodes that are still here, sends it and frees it. */
static void send_report(Worker *worker, Report report)
{
    share_pseudocosts(worker);
    report.status = current_status(worker);
    report.answers_request = worker->has_request;
    Message message = {.kind = MESSAGE_REPORT, .report = report};
    post_send(worker->post, THE_MANAGER, &message);
    message_clear(&message);
    worker->reported = total_effort(worker);
    worker->has_request = false;
    worker->has_lease = report.status.open_nodes > 0;
    worker->lease.revision++;
    worker->last_busy = post_now(worker->post);
}

/* A request is answered between nodes, once there is a node to give and one to keep. */
static void answer_request(Worker *worker)
{
    Search *search = worker->search;
    if (local_rest(search)) {
        if (worker->parts_wanted == 0)
            send_report(worker, sharing_donate(search, 0));
        return;
    }
    int needed = worker->parts_wanted > 0 ? 2 : 1;
    if (search->stage == STAGE_KERNEL && (worker->parts_wanted == 0 || handoff_open_count(search) > 1))
        handoff_take_back(search);
    if (!search->node && queue_count(&search->queue) >= needed)
        send_report(worker, sharing_donate(search, worker->parts_wanted));
}

/* Checked here as well as by the master, so that one worker always stops at the same place. */
static bool has_reached_limit(const Worker *worker)
{
    const Search *search = worker->search;
    bool between_nodes = !search->node || search->stage == STAGE_KERNEL;
    bool reached = (between_nodes && total_effort(worker).nodes >= search->options->node_limit) ||
                   (search->options->sub_mip.depth > 0 &&
                    search_total_work(search) >= search->options->sub_mip.work_limit);
    return reached && search_open_count(search) > 0 && search_bound(search) <= search->incumbent.cutoff;
}

/* The first worker keeps itself free for the root, and for the master and the manager beside it. */
static bool step_while_idle(Worker *worker)
{
    if (local_has_stint(worker->search)) {
        post_turn_to(worker->post, ACTIVITY_TREE);
        bool worked = local_step(worker->search);
        worker->last_busy = post_now(worker->post);
        return worked;
    }
    post_turn_to(worker->post, ACTIVITY_HEURISTICS);
    return post_address(worker->post).index > 0 && !worker->is_pure_lp &&
           post_now(worker->post) >= worker->last_busy + IDLE_SECONDS && run_idle_heuristics(worker->search);
}

static bool step_worker(void *role)
{
    Worker *worker = role;
    Search *search = worker->search;
    if (search->halted)
        return false;
    if (!worker->has_lease)
        return step_while_idle(worker);
    post_turn_to(worker->post, ACTIVITY_TREE);
    if (worker->has_request)
        answer_request(worker);
    Report report;
    if (!search->node && sharing_unload(&worker->sharing, search, &report)) {
        send_report(worker, report);
        return true;
    }
    if (has_reached_limit(worker)) {
        send_status(worker);
        search_halt(search, &(Message){.kind = MESSAGE_LIMIT});
        return true;
    }
    bool worked = true;
    if (local_rest(search))
        worked = local_step(search);
    else if (!worker->is_pure_lp)
        worked = search_step(search);
    else if (solve_pure_lp(search))
        search_abandon(search);
    if (search_open_count(search) > 0 || search->halted)
        return worked;
    send_report(worker, (Report){0});
    return true;
}

static void accept_lease(Worker *worker, const Lease *lease)
{
    Search *search = worker->search;
    search_abandon(search);
    if (!sharing_accept(&worker->sharing, search, lease))
        search_give_up(search, "a worker was sent a damaged subtree");
    worker->has_lease = true;
    worker->has_request = false;
    worker->lease = lease->number;
}

/* For a checkpoint the lease is brought up to date, with the node in hand and those inside the kernel. */
static void save(Worker *worker, SaveRequest request)
{
    Search *search = worker->search;
    if (worker->has_lease && search_open_count(search) > 0) {
        if (search->stage == STAGE_KERNEL)
            handoff_take_back(search);
        send_report(worker, sharing_donate(search, 0));
    }
    post_send(worker->post, THE_MANAGER, &(Message){.kind = MESSAGE_SAVE, .save = request});
    int64_t work = search_total_work(search); /* which is otherwise booked only at the end */
    search->statistics->counters[WORK] += work;
    answer_save(worker->post, request, request.wants_knowledge ? knowledge_pack(search) : (Bytes){0});
    search->statistics->counters[WORK] -= work;
}

static void handle_worker_message(void *role, Message *message)
{
    Worker *worker = role;
    Search *search = worker->search;
    switch (message->kind) {
    case MESSAGE_LEASE:
        accept_lease(worker, &message->lease);
        break;
    case MESSAGE_DONATE:
        if (worker->has_lease && message->donate.number.serial == worker->lease.serial) {
            worker->has_request = true;
            worker->parts_wanted = message->donate.parts;
        }
        break;
    case MESSAGE_REVOKE:
        if (message->revoked.serial == worker->lease.serial) {
            search_abandon(search);
            worker->has_lease = false;
            say_ready(worker);
        }
        break;
    case MESSAGE_CROWDED:
        worker->sharing.manager_is_crowded = message->is_crowded;
        sharing_watch_memory(&worker->sharing, search);
        break;
    case MESSAGE_INCUMBENT:
        adopt_incumbent(search, &message->solution);
        heuristics_note_solution(search, &message->solution);
        cutting_share(search);
        break;
    case MESSAGE_CUTOFF:
        lower_cutoff(search, message->cutoff);
        break;
    case MESSAGE_RUNNER_UP:
        heuristics_note_solution(search, &message->solution);
        break;
    case MESSAGE_FOUND_CUTS:
        cutting_receive(search, message->from, &message->found);
        break;
    case MESSAGE_PAUSE_RULE:
        search->pausing.rule = message->pause_rule;
        break;
    case MESSAGE_RESUME:
        pause_take_answer(search, &message->found);
        break;
    case MESSAGE_PRICED:
        pricing_receive(search, &message->answer);
        break;
    case MESSAGE_EXTREME_POINTS:
        hooks_take_extreme_points(search, &message->extreme.points);
        break;
    case MESSAGE_PSEUDOCOSTS:
        pseudocosts_learn_from_others(&search->pseudocosts, &message->pseudocosts);
        break;
    case MESSAGE_STINT:
    case MESSAGE_STINT_DONE:
        local_receive(search, message);
        break;
    case MESSAGE_EXPERIENCE:
        heuristics_inherit(search, &message->experience);
        break;
    case MESSAGE_SAVE:
        save(worker, message->save);
        break;
    case MESSAGE_KNOWLEDGE:
        knowledge_adopt(search, message->knowledge.bytes);
        break;
    case MESSAGE_STOP:
        search->statistics->counters[WORK] += search_total_work(search);
        send_status(worker);
        break;
    default:
        break;
    }
}

static void tick_worker(void *role, double now)
{
    Worker *worker = role;
    sharing_watch_memory(&worker->sharing, worker->search);
    if (now >= worker->next_status) {
        worker->next_status = now + STATUS_SECONDS;
        send_status(worker);
    }
    if (now >= worker->next_pseudocosts && worker->has_lease &&
        post_role_count(worker->post, ROLE_WORKER) > 1) {
        worker->pseudocost_interval = smaller(1.2 * worker->pseudocost_interval, LAST_PSEUDOCOST_SECONDS);
        worker->next_pseudocosts = now + worker->pseudocost_interval;
        share_pseudocosts(worker);
        cutting_share(worker->search);
    }
}

const RoleType worker_role = {

    .handle = handle_worker_message,
    .step = step_worker,
    .tick = tick_worker,
    .destroy = destroy_worker,
};
