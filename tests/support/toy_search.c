#include "tests/support/toy_search.h"

#include <stdatomic.h>

#include "common/base/numerics.h"
#include "tests/support/random_model.h"
#include "treemanager/manager.h"

#define FAREWELL_SECONDS 3
#define STEPS_PER_STATUS 4

/* The root is node 1, and node k has the children 2k and 2k + 1. */
static ToyTree tree;
static atomic_int *visits;

static uint64_t node_hash(int node)
{
    return hash_mix(hash_mix(tree.seed, 0), (uint64_t)node);
}

static bool is_leaf(int node)
{
    return node >= 1 << tree.depth || (node >= 8 && node_hash(node) % 8 == 0);
}

/* A leaf's bound is the objective of its solution. */
static double node_bound(int node)
{
    double bound = is_leaf(node) ? 40.0 * tree.depth / (1 + log2(node)) : 0;
    for (; node > 0; node /= 2)
        bound += (double)(node_hash(node) >> 60);
    return bound;
}

/* The worker */

typedef struct {
    Post *post;
    const Problem *problem;
    bool leased;
    WorkerStatus status;
    IntArray open;
    int parts_wanted;
} Worker;

static void say_ready(Worker *worker)
{
    worker->leased = false;
    worker->open.count = 0;
    post_send(worker->post, post_superior(worker->post), &(Message){.kind = MESSAGE_READY});
}

static void *create_worker(Post *post, const Problem *problem)
{
    Worker *worker = NEW(Worker, 1);
    *worker = (Worker){post, problem, .status = {.incumbent = INFINITY}};
    say_ready(worker);
    return worker;
}

static void destroy_worker(void *role)
{
    free(((Worker *)role)->open.items);
    free(role);
}

static WorkerStatus current_status(Worker *worker)
{
    worker->status.open_nodes = worker->open.count;
    worker->status.wanted = worker->open.count == 1 && post_role_count(worker->post, ROLE_WORKER) > 1;
    worker->status.bound = INFINITY;
    for (int k = 0; k < worker->open.count; k++)
        worker->status.bound = smaller(worker->status.bound, node_bound(worker->open.items[k]));
    return worker->status;
}

static void send_status(Worker *worker)
{
    post_send(worker->post, post_superior(worker->post),
              &(Message){.kind = MESSAGE_STATUS, .status = current_status(worker)});
}

static void send_report(Worker *worker)
{
    Report report = {.answers_request = worker->parts_wanted > 0,
                     .omits_kept = worker->status.number.revision % 3 == 1};
    while (report.given.count < worker->parts_wanted && worker->open.count > 1) {
        int *node = &worker->open.items[--worker->open.count];
        array_push(&report.given,
                   (Subtree){{(uint8_t *)node, sizeof *node}, node_bound(*node), .open_nodes = 1});
    }
    report.status = current_status(worker);
    report.kept = (Bytes){(uint8_t *)worker->open.items, (size_t)worker->open.count * sizeof(int)};
    post_send(worker->post, post_superior(worker->post),
              &(Message){.kind = MESSAGE_REPORT, .report = report});
    free(report.given.items);
    worker->status.number.revision++;
    worker->status.effort = (Effort){0};
    worker->parts_wanted = 0;
    worker->leased = worker->open.count > 0;
}

static void take_lease(Worker *worker, const Lease *lease)
{
    bool is_new = lease->number.serial != worker->status.number.serial;
    if (worker->leased && is_new)
        post_send(worker->post, THE_MASTER,
                  &(Message){.kind = MESSAGE_FAILURE, .failure = {ERROR_OTHER, "a second lease"}});
    worker->leased = true;
    if (is_new) {
        worker->parts_wanted = 0;
        worker->status.number = lease->number;
    }
    worker->status.number.grants = lease->number.grants;
    Bytes nodes = lease->subtree.nodes;
    for (size_t k = 0; k < nodes.size / sizeof(int); k++)
        array_push(&worker->open, ((const int *)nodes.data)[k]);
    if (nodes.size == 0)
        array_push(&worker->open, 1);
}

static bool holds(const Worker *worker, LeaseNumber number)
{
    return worker->leased && number.serial == worker->status.number.serial;
}

static void handle_as_worker(void *role, Message *message)
{
    Worker *worker = role;
    if (message->kind == MESSAGE_LEASE)
        take_lease(worker, &message->lease);
    else if (message->kind == MESSAGE_INCUMBENT)
        worker->status.incumbent = smaller(worker->status.incumbent, message->solution.objective);
    else if (message->kind == MESSAGE_DONATE && holds(worker, message->donate.number))
        worker->parts_wanted = message->donate.parts;
    /* Odd workers answer every revoke while they have no lease, and even ones only that of their lease. */
    else if (message->kind == MESSAGE_REVOKE &&
             (holds(worker, message->revoked) || (!worker->leased && post_address(worker->post).index % 2)))
        say_ready(worker);
    else if (message->kind == MESSAGE_STOP && worker->leased)
        send_status(worker);
}

static void solve_node(Worker *worker, int node)
{
    visits[node]++;
    worker->status.effort.nodes++;
    post_statistics(worker->post)->counters[NODES]++;
    if (node_bound(node) >= worker->status.incumbent)
        return;
    if (!is_leaf(node)) {
        array_push(&worker->open, 2 * node);
        array_push(&worker->open, 2 * node + 1);
    } else if (tree.prune) {
        worker->status.incumbent = node_bound(node);
        Solution solution = {.objective = node_bound(node), .values = worker->problem->original->cost};
        post_send(worker->post, THE_MASTER, &(Message){.kind = MESSAGE_SOLUTION, .solution = solution});
    }
}

static bool step_worker(void *role)
{
    Worker *worker = role;
    if (!worker->leased)
        return false;
    if (poll_says_stop(post_poll(worker->post)))
        return true;
    solve_node(worker, worker->open.items[--worker->open.count]);
    if (worker->open.count == 0 || (worker->parts_wanted > 0 && worker->open.count > 1))
        send_report(worker);
    else if (worker->status.effort.nodes % STEPS_PER_STATUS == 0)
        send_status(worker);
    return true;
}

/* Generators and pools only say farewell. */

static void *create_bystander(Post *post, const Problem *problem)
{
    (void)problem;
    return post;
}

static void handle_as_bystander(void *role, Message *message)
{
    (void)role, (void)message;
}

static void destroy_bystander(void *role)
{
    (void)role;
}

/* The master */

typedef enum { BETWEEN_EPOCHS, SEARCHING, STOPPING_OTHERS, STOPPING_MANAGER } Phase;

typedef struct {
    Post *post;
    Problem *problem;
    int epoch;
    Phase phase;
    double deadline;
    int running_managers;
    ToyResult result;
} Master;

static void connect_master(void *master, Post *post)
{
    ((Master *)master)->post = post;
}

static void enter_phase(Master *master, Phase phase)
{
    master->phase = phase;
    master->deadline = post_now(master->post) + FAREWELL_SECONDS;
}

static void stop_others(Master *master)
{
    enter_phase(master, STOPPING_OTHERS);
    master->running_managers = post_role_count(master->post, ROLE_MANAGER);
    for (RoleKind kind = ROLE_WORKER; kind <= ROLE_POOL; kind++)
        master->result.roles += post_send_to_all(master->post, kind, &(Message){.kind = MESSAGE_STOP});
}

static void stop_last_manager(Master *master)
{
    enter_phase(master, STOPPING_MANAGER);
    post_send(master->post, (Address){ROLE_MANAGER, --master->running_managers},
              &(Message){.kind = MESSAGE_STOP});
    master->result.roles++;
}

static void handle_as_master(void *role, Message *message)
{
    Master *master = role;
    ToyResult *result = &master->result;
    if (message->kind == MESSAGE_SOLUTION && message->solution.objective < result->incumbent) {
        result->incumbent = message->solution.objective;
        message->kind = MESSAGE_INCUMBENT;
        post_send(master->post, THE_MANAGER, message);
        post_send_to_all(master->post, ROLE_WORKER, message);
    } else if (message->kind == MESSAGE_PROGRESS) {
        double bound = message->progress.bound;
        result->bound_was_wrong |= bound < result->progress.bound ||
                                   (tree.prune && smaller(bound, result->incumbent) > result->optimum);
        result->progress = message->progress;
    } else if (message->kind == MESSAGE_FAREWELL) {
        result->farewells++;
        int64_t sent = message->farewell.statistics.counters[MESSAGES_SENT];
        if (message->from.kind == ROLE_MANAGER && sent > result->most_sent_by_a_manager)
            result->most_sent_by_a_manager = sent;
        statistics_add(&result->statistics, &message->farewell.statistics);
    } else if (message->kind == MESSAGE_FAILURE) {
        result->error = message->failure;
        post_end_launch(master->post, message->failure.kind);
    }
}

static void begin_epoch(Master *master)
{
    Problem *old = master->problem;
    master->problem = toy_problem(tree.seed + (uint64_t)master->epoch++);
    if (tree.node_limit > 0)
        master->problem->options.node_limit = tree.node_limit;
    post_begin_epoch(master->post, master->problem);
    if (old)
        problem_free(old);
    master->phase = SEARCHING;
    master->result.progress = (Progress){.bound = -INFINITY};
    master->result.incumbent = INFINITY;
}

static bool step_master(void *role)
{
    Master *master = role;
    const ToyResult *result = &master->result;
    const Progress *progress = &result->progress;
    bool waited = result->farewells == result->roles || post_now(master->post) > master->deadline;
    if (master->phase == BETWEEN_EPOCHS || (master->epoch < tree.epochs && progress->effort.nodes > 0))
        begin_epoch(master);
    else if (master->phase == SEARCHING &&
             (progress->finished || progress->effort.nodes >= master->problem->options.node_limit))
        stop_others(master);
    else if (master->phase != SEARCHING && master->running_managers > 0 && waited)
        stop_last_manager(master);
    else if (master->phase == STOPPING_MANAGER && waited)
        post_end_launch(master->post, ERROR_NONE);
    else
        return false;
    return true;
}

Problem *toy_problem(uint64_t seed)
{
    Model *model = random_model(&(Random){seed}, (ModelShape){.integers = 6, .rows = 3, .range = 1});
    Options options = default_options();
    options.presolve = false;
    Problem *problem = problem_create(model, &options, &(Statistics){0}, (Poll){0});
    problem->infeasible = false;
    model_free(model);
    return problem;
}

static void survey(int node, ToyResult *result)
{
    result->nodes++;
    result->unvisited += visits[node] == 0;
    result->visits += visits[node];
    if (is_leaf(node)) {
        result->optimum = smaller(result->optimum, node_bound(node));
    } else {
        survey(2 * node, result);
        survey(2 * node + 1, result);
    }
}

ToyResult toy_search(Launch launch, ToyTree shape)
{
    static const RoleType master_role = {.handle = handle_as_master, .step = step_master};
    static const RoleType worker = {create_worker, handle_as_worker, step_worker, NULL, destroy_worker};
    static const RoleType bystander = {create_bystander, handle_as_bystander, NULL, NULL, destroy_bystander};
    tree = shape;
    visits = NEW(atomic_int, 2 << tree.depth);
    Master master = {.result = {.optimum = INFINITY}};
    survey(1, &master.result);
    launch.roles[ROLE_MASTER] = &master_role;
    launch.roles[ROLE_MANAGER] = &manager_role;
    launch.roles[ROLE_WORKER] = &worker;
    launch.roles[ROLE_GENERATOR] = launch.roles[ROLE_POOL] = &bystander;
    launch.master = &master;
    launch.connect = connect_master;
    master.result.launched = launch_roles(&launch, &master.result.error);
    master.result.nodes = master.result.unvisited = 0;
    survey(1, &master.result);
    if (master.problem)
        problem_free(master.problem);
    free(visits);
    return master.result;
}
