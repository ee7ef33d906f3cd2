#include "lifting.h"

enum {
    MOST_STEPS = 300, /* in one search for a stable set; this also bounds its depth */
    LARGEST_SIDE = 1000,
    STEP_WORK = 10,
};

typedef struct {
    SppLifter *lifter;
    int words, steps, heaviest;
} StableSearch;

SppLifter *spp_lifter_create(const CoppiceModel *model)
{
    SppLifter *lifter = SPP_NEW(SppLifter, 1);
    lifter->model = model;
    lifter->in_row = SPP_NEW(SppMembers, model->rows);
    return lifter;
}

void spp_lifter_free(SppLifter *lifter)
{
    if (lifter)
        free(lifter->in_row);
    free(lifter);
}

void spp_lifter_begin(SppLifter *lifter, int side)
{
    for (int member = 0; member < lifter->count; member++)
        FOR_MODEL_ROWS_OF (row, lifter->model, lifter->columns[member])
            lifter->in_row[row].bits[member / 64] = 0;
    lifter->count = 0;
    lifter->side = side;
}

static void find_neighbours(const SppLifter *lifter, int column, int words, SppMembers *neighbours)
{
    for (int word = 0; word < words; word++) {
        uint64_t met = 0;
        FOR_MODEL_ROWS_OF (row, lifter->model, column)
            met |= lifter->in_row[row].bits[word];
        neighbours->bits[word] = met;
    }
}

void spp_lifter_add(SppLifter *lifter, int column, int weight)
{
    int member = lifter->count++, words = spp_words_for(member);
    SppMembers earlier = {0};
    find_neighbours(lifter, column, words, &earlier);
    FOR_BITS (other, earlier.bits, words)
        spp_set_bit(lifter->neighbours[other].bits, member);
    lifter->neighbours[member] = (SppMembers){0};
    FOR_MODEL_ROWS_OF (row, lifter->model, column)
        spp_set_bit(lifter->in_row[row].bits, member);
    lifter->columns[member] = column;
    lifter->weights[member] = weight;
    lifter->work += 2 * member;
}

/* Extends a stable set of that weight in every way by free members. It ends early at the side, which no
 * solution passes. */
static void extend_stable_set(StableSearch *search, int weight, SppMembers *free_members)
{
    const SppLifter *lifter = search->lifter;
    search->heaviest = ++search->steps > MOST_STEPS ? lifter->side : spp_max(search->heaviest, weight);
    FOR_BITS (member, free_members->bits, search->words) {
        if (search->heaviest >= lifter->side)
            return;
        spp_clear_bit(free_members->bits, member);
        SppMembers rest;
        for (int word = 0; word < search->words; word++)
            rest.bits[word] = free_members->bits[word] & ~lifter->neighbours[member].bits[word];
        extend_stable_set(search, weight + (int)lifter->weights[member], &rest);
    }
}

int spp_lifting_coefficient(SppLifter *lifter, int column)
{
    if (lifter->count == SPP_MOST_MEMBERS)
        return 0;
    StableSearch search = {.lifter = lifter, .words = spp_words_for(lifter->count)};
    SppMembers strangers;
    find_neighbours(lifter, column, search.words, &strangers);
    for (int word = 0; word < search.words; word++) {
        int members = spp_min(64, lifter->count - 64 * word);
        strangers.bits[word] = ~strangers.bits[word] & UINT64_MAX >> (64 - members);
    }
    extend_stable_set(&search, 0, &strangers);
    lifter->work += STEP_WORK * (search.steps + search.words);
    return spp_max(0, lifter->side - search.heaviest);
}

static bool is_small_whole(double value)
{
    return value >= 1 && value <= LARGEST_SIDE && value == floor(value);
}

static bool load_cut(SppLifter *lifter, const CoppiceNode *node, const CoppiceCut *cut)
{
    if (!is_small_whole(cut->upper))
        return false;
    spp_lifter_begin(lifter, (int)cut->upper);
    for (int k = 0; k < cut->length; k++) {
        if (!is_small_whole(cut->values[k]) || lifter->count == SPP_MOST_MEMBERS)
            return false;
        if (node->upper[cut->columns[k]] > 0)
            spp_lifter_add(lifter, cut->columns[k], (int)cut->values[k]);
    }
    return true;
}

/* A column gains nothing unless it meets a member, and for a clique the first. Returns the open ones that are
 * no members, from those members' rows unless these are longer than the list of all open columns. */
static int list_candidates(const SppLifter *lifter, const CoppiceNode *node, SppRanked *candidates)
{
    const CoppiceModel *model = lifter->model;
    bool *seen = SPP_NEW(bool, model->columns);
    int count = 0, members = lifter->side == 1 ? spp_min(1, lifter->count) : lifter->count;
    int64_t entries = 0;
    for (int member = 0; member < lifter->count; member++)
        seen[lifter->columns[member]] = true;
    for (int member = 0; member < members; member++)
        FOR_MODEL_ROWS_OF (row, model, lifter->columns[member])
            entries += model->by_row.start[row + 1] - model->by_row.start[row];
    for (int k = 0; entries >= node->open_count && k < node->open_count; k++)
        if (!seen[node->open[k]])
            candidates[count++].item = node->open[k];
    for (int member = 0; entries < node->open_count && member < members; member++)
        FOR_MODEL_ROWS_OF (row, model, lifter->columns[member])
            FOR_SPAN (column, model->by_row.start, model->by_row.index, row) {
                if (!seen[column] && node->lower[column] < node->upper[column])
                    candidates[count++].item = column;
                seen[column] = true;
            }
    free(seen);
    return count;
}

int spp_lift_cut(SppLifter *lifter, const CoppiceNode *node, const CoppiceCut *cut, int limit)
{
    if (!load_cut(lifter, node, cut))
        return 0;
    /* Coefficients only fall as members join, so most columns can be ruled out before the sorting. */
    SppRanked *candidates = SPP_NEW(SppRanked, node->open_count);
    int listed = list_candidates(lifter, node, candidates), count = 0, before = lifter->count;
    for (int k = 0; k < listed; k++) {
        int column = candidates[k].item;
        double value = node->values[column];
        if (spp_lifting_coefficient(lifter, column) > 0)
            candidates[count++] =
                (SppRanked){value > SPP_TOLERANCE ? -value : fabs(node->reduced_costs[column]), column};
    }
    spp_sort(candidates, count);
    for (int k = 0; k < count && (candidates[k].key <= SPP_TOLERANCE || limit > 0); k++) {
        int weight = spp_lifting_coefficient(lifter, candidates[k].item);
        if (weight == 0)
            continue;
        spp_lifter_add(lifter, candidates[k].item, weight);
        limit -= candidates[k].key > SPP_TOLERANCE;
    }
    free(candidates);
    return lifter->count - before;
}
