/* The transport for tests: a discrete-event simulation in one thread, in which the seed decides how long each
 * step and each message takes. Every rank has a clock, and the one that is due first takes the next turn. A
 * step runs to its end before any other rank moves, so its polls see only what was sent before it began. */
#include "common/base/heap.h"
#include "common/base/numerics.h"
#include "common/base/random.h"
#include "common/transport/rank.h"

#define SHORTEST_SECONDS 1e-5
#define LONGEST_STEP 1e-3
#define LONGEST_DELAY 2e-2
#define LATEST_FAULT 100   /* turns with something to do, of the rank that it strikes */
#define IDLE_BACKOFF 0.25  /* an idle rank sleeps for this share of the time that it has been idle */
#define SHORTEST_STALL 1.5 /* in silence limits */
#define LONGEST_STALL 3.0
#define DEADLOCK_SILENCES 100 /* silence limits, of a second or more, in which no rank does anything */
#define LONGEST_SILENCE_LIMIT 1e6

typedef struct Simulation Simulation;

typedef struct {
    Simulation *simulation;
    Rank *rank;
    double clock;
    double due; /* its next turn; entries of the agenda for any other time are void */
    double last_active;
    Heap incoming; /* parcels by their time of arrival */
    size_t backlog;
    double *last_arrival; /* of its parcels at each other rank */
    int turns_to_fault;   /* 0 if none is coming */
    bool fault_is_fatal;
    double stalled_until, died;
    double deaf_until; /* after a stall it works on for a moment, as if in the middle of a step */
} Endpoint;

struct Simulation {
    Random random;
    Endpoint *endpoints;
    Heap agenda;
    double events; /* numbers them, to break ties */
    double last_active;
    double silence_limit;
};

static double log_uniform(Random *random, double least, double most)
{
    return least * pow(most / least, random_unit(random));
}

static bool is_gone(const Endpoint *endpoint)
{
    return endpoint->rank->ended || endpoint->died < INFINITY;
}

static void wake_by(Endpoint *endpoint, double time)
{
    time = larger(time, endpoint->stalled_until);
    if (time >= endpoint->due || is_gone(endpoint))
        return;
    endpoint->due = time;
    heap_push(&endpoint->simulation->agenda, (HeapEntry){time, endpoint->simulation->events++, endpoint});
}

static void send_seeded(void *link, int to, Parcel *parcel)
{
    Endpoint *sender = link;
    Simulation *simulation = sender->simulation;
    Endpoint *receiver = &simulation->endpoints[to];
    double delay = log_uniform(&simulation->random, SHORTEST_SECONDS, LONGEST_DELAY);
    double arrival = sender->last_arrival[to] = larger(sender->last_arrival[to], sender->clock + delay);
    parcel->source = sender->rank->number;
    receiver->backlog += parcel_weight(parcel);
    heap_push(&receiver->incoming, (HeapEntry){arrival, simulation->events++, parcel});
    wake_by(receiver, arrival);
}

/* A rank looks for parcels after each step and in each poll, so this is where its time passes. */
static void receive_seeded(void *link, ParcelQueue *inbox)
{
    Endpoint *endpoint = link;
    Simulation *simulation = endpoint->simulation;
    endpoint->clock += log_uniform(&simulation->random, SHORTEST_SECONDS, LONGEST_STEP);
    if (endpoint->clock < endpoint->deaf_until)
        return;
    while (endpoint->incoming.count > 0 && endpoint->incoming.items[0].key <= endpoint->clock) {
        HeapEntry entry = heap_remove(&endpoint->incoming, 0);
        Parcel *parcel = entry.item;
        endpoint->backlog -= parcel_weight(parcel);
        if (entry.key <= simulation->endpoints[parcel->source].died)
            parcels_push(inbox, parcel);
        else
            parcel_free(parcel);
    }
}

static size_t backlog_seeded(void *link, int to)
{
    return ((Endpoint *)link)->simulation->endpoints[to].backlog;
}

static double simulated_clock(void *link)
{
    return ((Endpoint *)link)->clock;
}

static const Transport seeded_transport = {send_seeded,     receive_seeded, backlog_seeded,
                                           simulated_clock, NULL,           NULL};

/* The master and the managers are spared, and so is the last worker, but for stalls. */
static void plan_faults(Simulation *simulation, Faults faults)
{
    const Layout *layout = &simulation->endpoints[0].rank->layout;
    int survivor = layout_rank_of(layout, (Address){ROLE_WORKER, layout->counts[ROLE_WORKER] - 1});
    IntArray candidates = {0};
    for (int rank = 1; rank < layout->ranks; rank++)
        if (layout_hosted(layout, ROLE_MANAGER, rank) < 0)
            array_push(&candidates, rank);
    while (candidates.count > 0) {
        int position = random_between(&simulation->random, 0, candidates.count - 1);
        int rank = candidates.items[position];
        candidates.items[position] = candidates.items[--candidates.count];
        Endpoint *endpoint = &simulation->endpoints[rank];
        endpoint->fault_is_fatal = rank != survivor && faults.lost_ranks-- > 0;
        if (endpoint->fault_is_fatal || faults.stalled_ranks-- > 0)
            endpoint->turns_to_fault = (int)log_uniform(&simulation->random, 1, LATEST_FAULT);
    }
    array_free(&candidates);
}

static void strike(Endpoint *endpoint)
{
    Simulation *simulation = endpoint->simulation;
    if (endpoint->fault_is_fatal) {
        endpoint->died = endpoint->clock;
        return;
    }
    double silences = log_uniform(&simulation->random, SHORTEST_STALL, LONGEST_STALL);
    endpoint->stalled_until = endpoint->clock + silences * simulation->silence_limit;
    endpoint->deaf_until = endpoint->stalled_until + LONGEST_DELAY * random_unit(&simulation->random);
}

static void give_turn(Endpoint *endpoint)
{
    Simulation *simulation = endpoint->simulation;
    endpoint->clock = larger(endpoint->clock, endpoint->due);
    endpoint->due = INFINITY;
    if (rank_take_turn(endpoint->rank)) {
        endpoint->last_active = endpoint->clock;
        simulation->last_active = larger(simulation->last_active, endpoint->clock);
        if (endpoint->turns_to_fault > 0 && --endpoint->turns_to_fault == 0)
            strike(endpoint);
        wake_by(endpoint, endpoint->clock);
    } else {
        double sleep = larger(TICK_SECONDS, IDLE_BACKOFF * (endpoint->clock - endpoint->last_active));
        wake_by(endpoint, endpoint->clock + sleep);
        if (endpoint->incoming.count > 0)
            wake_by(endpoint, endpoint->incoming.items[0].key);
    }
}

static void simulate(Simulation *simulation, Error *error)
{
    const Post *master = &simulation->endpoints[0].rank->posts[ROLE_MASTER];
    while (simulation->agenda.count > 0) {
        HeapEntry entry = heap_remove(&simulation->agenda, 0);
        Endpoint *endpoint = entry.item;
        if (entry.key != endpoint->due)
            continue;
        if (entry.key - simulation->last_active > DEADLOCK_SILENCES * larger(simulation->silence_limit, 1)) {
            fail(error, ERROR_OTHER, "deadlock: every rank is waiting, and no message is on its way");
            return;
        }
        int epoch = master->epoch;
        give_turn(endpoint);
        if (endpoint->rank->outcome == ERROR_NO_MEMORY) {
            rank_end_for_lack_of_memory(master->rank);
            return;
        }
        if (master->epoch != epoch && !master->rank->ended)
            simulation->silence_limit =
                smaller(master->problem->options.silence_limit, LONGEST_SILENCE_LIMIT);
    }
}

void run_seeded(const Launch *launch, Error *error)
{
    int ranks = launch->ranks;
    Simulation simulation = {.random = {launch->seed}, .endpoints = NEW(Endpoint, ranks)};
    for (int k = 0; k < ranks; k++) {
        Endpoint *endpoint = &simulation.endpoints[k];
        *endpoint =
            (Endpoint){&simulation, .due = INFINITY, .last_arrival = NEW(double, ranks), .died = INFINITY};
        endpoint->rank = rank_create(launch, &seeded_transport, endpoint, k, ranks);
        wake_by(endpoint, 0);
    }
    plan_faults(&simulation, launch->faults);
    simulate(&simulation, error);
    for (int k = 0; k < ranks; k++) {
        Endpoint *endpoint = &simulation.endpoints[k];
        rank_free(endpoint->rank, k == 0 ? error : NULL);
        for (int position = 0; position < endpoint->incoming.count; position++)
            parcel_free(endpoint->incoming.items[position].item);
        array_free(&endpoint->incoming);
        free(endpoint->last_arrival);
    }
    array_free(&simulation.agenda);
    free(simulation.endpoints);
}
