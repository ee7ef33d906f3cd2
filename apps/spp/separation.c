#include "separation.h"

enum {
    MOST_WORK = 20000000, /* for one separator and one LP solution */
    WORK_BETWEEN_POLLS = 1000000,
};

bool spp_separation_ends(SppSeparation *separation)
{
    if (separation->call && separation->work > separation->polled + WORK_BETWEEN_POLLS) {
        separation->polled = separation->work;
        separation->superseded = coppice_should_stop(separation->call);
    }
    return separation->superseded || separation->cut_count == SPP_MOST_CUTS || separation->work > MOST_WORK;
}

/* It does not depend on the order of the items. */
static uint64_t fingerprint(const SppCut *cut)
{
    uint64_t sum = cut->family;
    for (int k = 0; k < cut->count; k++) {
        uint64_t mixed = ((uint64_t)cut->items[k] + 1) * UINT64_C(0x9e3779b97f4a7c15);
        sum += (mixed ^ mixed >> 31) * mixed * (cut->weights ? (uint64_t)cut->weights[k] : 1);
    }
    return sum;
}

bool spp_offer(SppSeparation *separation, const SppCut *cut, double violation)
{
    if (violation < separation->settings->least_violation + SPP_TOLERANCE ||
        separation->cut_count == SPP_MOST_CUTS)
        return false;
    uint64_t print = fingerprint(cut);
    for (int k = 0; k < separation->cut_count; k++)
        if (separation->sent[k] == print)
            return false;
    separation->sent[separation->cut_count++] = print;
    separation->receive(separation->context, cut);
    return true;
}

/* Drops the candidates whose coefficient has fallen to zero, and returns the place of the best, or -1. */
static int find_best_hub(SppSeparation *separation, int *candidates, int *count, int *best_weight)
{
    const SppGraph *graph = separation->graph;
    int kept = 0, best = -1;
    double best_gain = 0;
    for (int k = 0; k < *count && kept < separation->settings->most_hubs; k++) {
        int node = candidates[k], weight = spp_lifting_coefficient(separation->lifter, graph->column[node]);
        if (weight * graph->value[node] > best_gain) {
            best_gain = weight * graph->value[node];
            *best_weight = weight;
            best = kept;
        }
        if (weight > 0)
            candidates[kept++] = node;
    }
    *count = kept;
    return best;
}

bool spp_offer_lifted(SppSeparation *separation, SppCounter family, const uint64_t *members, double activity)
{
    const SppGraph *graph = separation->graph;
    SppLifter *lifter = separation->lifter;
    int candidates[SPP_MOST_NODES] = {0}, count = 0, weight = 0, best;
    for (int node = 0; node < graph->nodes; node++)
        if (!spp_has_bit(members, node))
            candidates[count++] = node;
    while ((best = find_best_hub(separation, candidates, &count, &weight)) >= 0) {
        spp_lifter_add(lifter, graph->column[candidates[best]], weight);
        activity += weight * graph->value[candidates[best]];
        candidates[best] = candidates[--count];
    }
    separation->work += lifter->work;
    lifter->work = 0;
    SppCut cut = {family, lifter->count, lifter->columns, lifter->weights, lifter->side};
    return spp_offer(separation, &cut, activity - lifter->side);
}

int spp_expand_hole(const CoppiceModel *model, const SppCut *hole, int count, const int *among, int *columns,
                    double *weights, double *side)
{
    int round_up = hole->family == SPP_COVER_HOLES, sign = round_up ? -1 : 1, length = 0;
    int *times = SPP_NEW(int, model->rows);
    for (int k = 0; k < hole->count; k++)
        times[hole->items[k]]++;
    for (int k = 0; k < count; k++) {
        int sum = round_up;
        FOR_MODEL_ROWS_OF (row, model, among[k])
            sum += times[row];
        if (sum < 2)
            continue;
        int half = sum / 2;
        columns[length] = among[k];
        weights[length++] = sign * half;
    }
    free(times);
    int half = (hole->count + round_up) / 2;
    *side = sign * half;
    return length;
}
