/* The LP worker role: it searches its lease, and makes itself useful while it has none. */
#include "lp/worker.h"

#include "common/transport/saving.h"
#include "lp/cutting.h"
#include "lp/heuristics/heuristics.h"
#include "lp/incumbent.h"
#include "lp/knowledge.h"
#include "lp/local/local.h"
#include "lp/news.h"
#include "lp/pausing.h"
#include "lp/plugin/hooks.h"
#include "lp/pricing/priced_node.h"
#include "lp/pure_lp.h"
#include "lp/ramp/errands.h"
#include "lp/ramp/race.h"
#include "lp/ramp/scout.h"
#include "lp/tenancy.h"

#define IDLE_SECONDS 0.02 /* without a lease, after which one is not about to come */

typedef struct {
    Post *post;
    Search *search;
    Tenancy tenancy;
    News news;
    Scout scout;
    Message errand; /* of that kind, if it has one to run */
    bool is_pure_lp;
    double last_busy;
} Worker;

void *worker_create(Post *post, const Problem *problem, SubMipSolver solve_sub_mip)
{
    Worker *worker = NEW(Worker, 1);
    Search *search = worker->search = search_create(post, problem, solve_sub_mip);
    worker->post = post;
    worker->tenancy.sharing = sharing_create(search);
    worker->news = news_create(search);
    worker->scout = scout_create(search);
    worker->is_pure_lp = model_is_lp(problem->original) && !hooks_have_lazy_rows(search) && !search->pricing;
    worker->last_busy = post_now(post);
    say_ready(search);
    return worker;
}

static void destroy_worker(void *role)
{
    Worker *worker = role;
    search_free(worker->search);
    tenancy_drop_additions(&worker->tenancy);
    news_free(&worker->news);
    message_clear(&worker->errand);
    free(worker);
}

/* Checked here as well as by the master, so that one worker always stops at the same place. */
static bool has_reached_limit(const Worker *worker)
{
    const Search *search = worker->search;
    bool between_nodes = !search->node || search->stage == STAGE_KERNEL;
    bool reached = (between_nodes && total_effort(search).nodes >= search->options->node_limit) ||
                   (search->options->sub_mip.depth > 0 &&
                    search_total_work(search) >= search->options->sub_mip.work_limit);
    return reached && search_open_count(search) > 0 && search_bound(search) <= search->incumbent.cutoff;
}

static void answer_errand(Worker *worker)
{
    Errand *errand = &worker->errand.errand;
    Errand answer = {.ticket = errand->ticket, .trials = errand->trials};
    post_send(worker->post, worker->errand.from, &(Message){.kind = MESSAGE_ERRAND_DONE, .errand = answer});
    message_clear(&worker->errand);
    worker->errand = (Message){0};
}

static void decline_errand(Worker *worker)
{
    if (worker->errand.kind != MESSAGE_ERRAND)
        return;
    worker->errand.errand.trials.count = 0;
    answer_errand(worker);
}

static bool step_while_idle(Worker *worker)
{
    Search *search = worker->search;
    if (local_has_stint(search)) {
        post_turn_to(worker->post, ACTIVITY_TREE);
        decline_errand(worker);
        worker->scout.task = SCOUT_IS_DONE;
        bool worked = local_step(search);
        worker->last_busy = post_now(worker->post);
        return worked;
    }
    search->heeds_calls = true;
    if (worker->errand.kind == MESSAGE_ERRAND) {
        post_turn_to(worker->post, ACTIVITY_LP);
        worker->scout.task = SCOUT_IS_DONE;
        errand_run(search, &worker->errand.errand);
        answer_errand(worker);
        share_pseudocosts(search);
        return true;
    }
    if (post_now(worker->post) < worker->last_busy + IDLE_SECONDS)
        return false;
    if (worker->scout.task != SCOUT_IS_DONE)
        return scout_step(&worker->scout, search);
    post_turn_to(worker->post, ACTIVITY_HEURISTICS);
    return !worker->is_pure_lp && !scout_awaits_basis(search) && run_idle_heuristics(search);
}

static bool step_with_lease(Worker *worker)
{
    Search *search = worker->search;
    post_turn_to(worker->post, ACTIVITY_TREE);
    decline_errand(worker);
    worker->scout.task = SCOUT_IS_DONE;
    tenancy_exchange(&worker->tenancy, search);
    if (!worker->tenancy.has_lease)
        return true;
    if (has_reached_limit(worker)) {
        tenancy_send_status(&worker->tenancy, search);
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
    if (!search->halted)
        tenancy_review(&worker->tenancy, search);
    return worked || !worker->tenancy.has_lease;
}

static bool step_worker(void *role)
{
    Worker *worker = role;
    if (worker->search->halted)
        return false;
    bool had_lease = worker->tenancy.has_lease;
    bool worked = had_lease ? step_with_lease(worker) : step_while_idle(worker);
    worker->search->heeds_calls = false;
    if (had_lease && !worker->tenancy.has_lease)
        worker->last_busy = post_now(worker->post);
    return worked;
}

static void save(Worker *worker, SaveRequest request)
{
    Search *search = worker->search;
    tenancy_send_snapshot(&worker->tenancy, search);
    post_send_up(worker->post, &(Message){.kind = MESSAGE_SAVE, .save = request});
    int64_t work = search_total_work(search); /* which is otherwise booked only at the end */
    search->statistics->counters[WORK] += work;
    answer_save(worker->post, request,
                is_spokesman(worker->post, request) ? knowledge_pack(search) : (Bytes){0});
    search->statistics->counters[WORK] -= work;
}

static void handle_worker_message(void *role, Message *message)
{
    Worker *worker = role;
    Search *search = worker->search;
    switch (message->kind) {
    case MESSAGE_LEASE:
    case MESSAGE_DONATE:
    case MESSAGE_REVOKE:
        tenancy_handle(&worker->tenancy, search, message);
        break;
    case MESSAGE_CROWDED:
        worker->tenancy.sharing.manager_is_crowded = message->is_crowded;
        sharing_watch_memory(&worker->tenancy.sharing, search);
        break;
    case MESSAGE_ROOT_BASIS:
        race_take_basis(search, message->root);
        break;
    case MESSAGE_ERRAND:
        decline_errand(worker);
        worker->errand = *message;
        message->errand = (Errand){0};
        break;
    case MESSAGE_ERRAND_DONE:
        errands_take_answer(search->errands, &message->errand);
        break;
    case MESSAGE_BOUNDS:
        news_take_bounds(&worker->news, search, &message->bounds);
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
        tenancy_send_status(&worker->tenancy, search);
        break;
    default:
        break;
    }
}

static void tick_worker(void *role, double now)
{
    Worker *worker = role;
    tenancy_tick(&worker->tenancy, worker->search, now);
    news_tick(&worker->news, worker->search, now);
}

const RoleType worker_role = {
    .handle = handle_worker_message,
    .step = step_worker,
    .tick = tick_worker,
    .destroy = destroy_worker,
};
