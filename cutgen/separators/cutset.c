/* Cut-set inequalities of a fixed-charge network (Ortega and Wolsey). A set of nodes with a net demand d must
 * take that in by its arcs, and an arc can bring no more than its flow, nor more of it than d times its
 * opener. Likewise for a supply, with the arcs reversed. The network only suggests which rows to sum. */
#include "cutgen/separators/network.h"

#define LEAST_DEMAND 1e-5    /* for each row: less may be only rounding in the data */
#define ENOUGH_SERVICE 0.999 /* as a share of the demand: a set with more gives no cut */
#define OUTFLOW_PULL 0.5     /* of an arc that leaves a growing set, against one that serves it */
enum { NESTED_CUTS = 10, LARGEST_GROWN_SET = 100 };

typedef struct {
    Round *round;
    Network network;
    End inner; /* of an arc that serves the set: its head if the set has a demand, and otherwise its tail */
    IntArray set;
    int *mark, stamp; /* a node is in the set if it has the stamp */
    int *onward;      /* by node: its arc on the way to the terminal */
    double *residual; /* two for each arc: towards the inner end, and back */
    IntArray arcs;    /* those whose residuals have changed, or those on the border of a growing set */
} Cutsets;

/* Where capacities matter, it takes the strengthener to find a cut. */
static void cut_off_set(Cutsets *cutsets)
{
    Round *round = cutsets->round;
    sum_clear(round->base);
    double weights = 0;
    for (int k = 0; k < cutsets->set.count; k++) {
        const NetworkNode *node = &cutsets->network.nodes.items[cutsets->set.items[k]];
        round_add_row(round, node->row, cutsets->inner == HEAD ? node->weight : -node->weight);
        weights += fabs(node->weight);
    }
    if (!draft_dicut(round->strengthener, round->view, round->base, LEAST_DEMAND * weights) ||
        !round_finish_draft(round))
        round_strengthen(round, -1, BY_ANY_METHOD);
}

static double need(const Cutsets *cutsets, int node)
{
    double demand = cutsets->network.nodes.items[node].demand;
    return cutsets->inner == HEAD ? demand : -demand;
}

static bool has(const Cutsets *cutsets, int node)
{
    return cutsets->mark[node] == cutsets->stamp;
}

static void join(Cutsets *cutsets, int node)
{
    cutsets->mark[node] = cutsets->stamp;
    array_push(&cutsets->set, node);
    cutsets->round->work += 1 + (cutsets->network.first[node + 1] - cutsets->network.first[node]) / 2;
}

static void begin_set(Cutsets *cutsets, int terminal)
{
    cutsets->stamp++;
    cutsets->set.count = 0;
    join(cutsets, terminal);
}

static double *residual_to(const Cutsets *cutsets, int arc, int node)
{
    return &cutsets->residual[2 * arc + (cutsets->network.arcs.items[arc].ends[cutsets->inner] != node)];
}

/* Collects the nodes that can still send to the terminal, until one is a source. Returns that, or -1. */
static int find_source(Cutsets *cutsets, int terminal)
{
    const Network *network = &cutsets->network;
    begin_set(cutsets, terminal);
    for (int next = 0; next < cutsets->set.count; next++) {
        int node = cutsets->set.items[next];
        for (int k = network->first[node]; k < network->first[node + 1]; k++) {
            int arc = network->incident[k], sender = other_end(network, arc, node);
            if (has(cutsets, sender) || *residual_to(cutsets, arc, node) <= TIGHT)
                continue;
            cutsets->onward[sender] = arc;
            if (sender == OUTSIDE || need(cutsets, sender) < -LEAST_DEMAND)
                return sender;
            join(cutsets, sender);
        }
    }
    return -1;
}

static double augment(Cutsets *cutsets, int source, int terminal)
{
    double amount = 1;
    for (int node = source; node != terminal;) {
        int arc = cutsets->onward[node];
        node = other_end(&cutsets->network, arc, node);
        amount = smaller(amount, *residual_to(cutsets, arc, node));
    }
    for (int node = source; node != terminal;) {
        int arc = cutsets->onward[node];
        *residual_to(cutsets, arc, node) += amount;
        node = other_end(&cutsets->network, arc, node);
        *residual_to(cutsets, arc, node) -= amount;
        array_push(&cutsets->arcs, arc);
    }
    return amount;
}

static void open_border(Cutsets *cutsets)
{
    const Network *network = &cutsets->network;
    for (int next = 0; next < cutsets->set.count; next++) {
        int node = cutsets->set.items[next];
        for (int k = network->first[node]; k < network->first[node + 1]; k++) {
            int arc = network->incident[k];
            if (!has(cutsets, network->arcs.items[arc].ends[!cutsets->inner])) {
                cutsets->residual[2 * arc] = 1;
                array_push(&cutsets->arcs, arc);
            }
        }
    }
}

static void reset_residual(Cutsets *cutsets, int arc)
{
    cutsets->residual[2 * arc] = cutsets->network.arcs.items[arc].openness;
    cutsets->residual[2 * arc + 1] = 0;
}

/* Minimum cuts between the sources and the terminal, with the openers as capacities. Opening each cut in turn
 * gives the next, which shares no arc with it (Koch and Martin). */
static void cut_by_flow(Cutsets *cutsets, int terminal)
{
    double served = 0;
    for (int cuts = 0; served < ENOUGH_SERVICE && cuts < NESTED_CUTS && round_continues(cutsets->round);) {
        int source = find_source(cutsets, terminal);
        if (source >= 0) {
            served += augment(cutsets, source, terminal);
        } else {
            cut_off_set(cutsets);
            open_border(cutsets);
            cuts++;
        }
    }
    while (cutsets->arcs.count > 0)
        reset_residual(cutsets, cutsets->arcs.items[--cutsets->arcs.count]);
}

/* Keeps to the arcs with flow that have one end in the set, of which the node is the newest. */
static void move_border(Cutsets *cutsets, int node)
{
    const Network *network = &cutsets->network;
    IntArray *border = &cutsets->arcs;
    for (int k = border->count - 1; k >= 0; k--) {
        const NetworkArc *arc = &network->arcs.items[border->items[k]];
        if (arc->ends[TAIL] == node || arc->ends[HEAD] == node)
            border->items[k] = border->items[--border->count];
    }
    for (int k = network->first[node]; k < network->first[node + 1]; k++) {
        int arc = network->incident[k];
        if (network->arcs.items[arc].flow > TIGHT && !has(cutsets, other_end(network, arc, node)))
            array_push(border, arc);
    }
    cutsets->round->work += 3 * border->count;
}

/* Returns the share of the demand that the border can serve, and picks a neighbour that has much to do with
 * it and would leave some demand, or OUTSIDE. */
static double survey_border(Cutsets *cutsets, double demand, int *neighbour)
{
    double served = 0, strongest = 0;
    *neighbour = OUTSIDE;
    for (int k = 0; k < cutsets->arcs.count; k++) {
        const NetworkArc *arc = &cutsets->network.arcs.items[cutsets->arcs.items[k]];
        bool serves = has(cutsets, arc->ends[cutsets->inner]);
        int outer = arc->ends[serves ? !cutsets->inner : cutsets->inner];
        double share = smaller(arc->flow / demand, arc->openness);
        double pull = share * (serves ? 1 : OUTFLOW_PULL) * (1.5 + random_unit(cutsets->round->random));
        served += serves ? share : 0;
        if (outer != OUTSIDE && demand + need(cutsets, outer) > LEAST_DEMAND && pull > strongest) {
            strongest = pull;
            *neighbour = outer;
        }
    }
    return served;
}

/* Grows a set greedily, and cuts it off as it was when least served. Unlike a minimum cut, this counts flows,
 * and may take in some of the sources. */
static void cut_by_growth(Cutsets *cutsets, int terminal)
{
    begin_set(cutsets, terminal);
    double demand = 0, least = ENOUGH_SERVICE;
    int best_size = 0;
    for (int node = terminal; round_continues(cutsets->round); join(cutsets, node)) {
        demand += need(cutsets, node);
        move_border(cutsets, node);
        double served = survey_border(cutsets, demand, &node);
        if (served < least) {
            least = served;
            best_size = cutsets->set.count;
        }
        if (node == OUTSIDE || cutsets->set.count == LARGEST_GROWN_SET)
            break;
    }
    cutsets->arcs.count = 0;
    cutsets->set.count = best_size;
    if (best_size > 0)
        cut_off_set(cutsets);
}

static void try_terminals(Cutsets *cutsets)
{
    int nodes = cutsets->network.nodes.count, arcs = cutsets->network.arcs.count;
    cutsets->mark = NEW(int, nodes);
    cutsets->onward = NEW(int, nodes);
    cutsets->residual = NEW(double, 2 * arcs);
    for (int arc = 0; arc < arcs; arc++)
        reset_residual(cutsets, arc);
    int first = random_between(cutsets->round->random, 0, nodes - 1);
    for (int k = 0; k < nodes && round_continues(cutsets->round); k++) {
        int node = (first + k) % nodes;
        cutsets->inner = cutsets->network.nodes.items[node].demand > 0 ? HEAD : TAIL;
        if (need(cutsets, node) > LEAST_DEMAND) {
            cut_by_flow(cutsets, node);
            cut_by_growth(cutsets, node);
        }
    }
    free(cutsets->mark);
    free(cutsets->onward);
    free(cutsets->residual);
    array_free(&cutsets->set);
    array_free(&cutsets->arcs);
}

static bool has_half_open_arc(const Network *network)
{
    for (int k = 0; k < network->arcs.count; k++)
        if (network->arcs.items[k].openness > TIGHT && network->arcs.items[k].openness < ENOUGH_SERVICE)
            return true;
    return false;
}

static void separate(Round *round)
{
    if (round->view->variable_bounds.count == 0)
        return;
    Cutsets cutsets = {.round = round, .network = network_create(round)};
    round->budget += round->work; /* or finding a large network would leave nothing for searching it */
    if (has_half_open_arc(&cutsets.network))
        try_terminals(&cutsets);
    network_free(&cutsets.network);
}

const Separator cutset_separator = {.component = CUTSET_CUTS, .effort = 150, .separate = separate};
