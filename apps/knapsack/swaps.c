/* Swaps are rated in 16-bit integers, 32 at a time. A swap keeps the size, so each row can be shifted to make
 * its least weight 0. The rows are scaled by their penalties, and so that their largest weights have a sum
 * that fits. If taking an item out leaves the room t, then putting in one of weight w violates the row by
 * max(w, t) - t. Where most of the core is chosen, the two lists change
 * places and weights are counted down from the largest, which gives the same sums in fewer vectors.
 * Only the choice of a move is rounded: the packing itself stays exact. */
#include "swaps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LANES = 32,
    TOTAL_SPAN = 30000,
    MEMORY = 1 << 13, /* slots for the hashes of visited choices */
    MOVE_WORK = 100,
};

typedef struct {
    int item;
    uint64_t key; /* the hash of a choice is the exclusive or of its items' keys */
    int16_t *weights;
} Member;

typedef struct {
    double least, most, scale;
} RowScale;

struct Swaps {
    int rows;   /* the resources, and then the profit */
    int stride; /* rows, rounded up to whole vectors with zeros */
    int inside_count, outside_count;
    Member inside[LARGEST_CORE], outside[LARGEST_CORE];
    uint64_t hash, visited[MEMORY];
    /* These follow the struct in its block. */
    RowScale *scales;
    int16_t *slack, *span, *room, *weights;
    int16_t *entering; /* the weights of those outside: by block, then row, then lane */
};

typedef struct {
    int leaving, entering; /* places in the two lists; -1 if there is no move */
} Move;

Swaps *swaps_create(int resources)
{
    size_t rows = ((size_t)resources / LANES + 1) * LANES, line = LANES * sizeof(int16_t);
    size_t row_bytes = sizeof(RowScale) + (3 + 2 * LARGEST_CORE) * sizeof(int16_t);
    Swaps *swaps = coppice_allocate(1, sizeof(Swaps) + rows * row_bytes + line);
    swaps->rows = resources + 1;
    swaps->stride = (int)rows;
    swaps->scales = (RowScale *)(swaps + 1);
    swaps->slack = (int16_t *)(swaps->scales + rows);
    swaps->span = swaps->slack + rows;
    swaps->room = swaps->span + rows;
    swaps->weights = swaps->room + rows;
    int16_t *end = swaps->weights + rows * LARGEST_CORE;
    swaps->entering = end + (line - (uintptr_t)end % line) % line / sizeof(int16_t);
    return swaps;
}

static double row_weight(const Knapsack *knapsack, int item, int row)
{
    return row < knapsack->resources ? weights_of(knapsack, item)[row] : -knapsack->profit[item];
}

static void scale_rows(Swaps *swaps, const Knapsack *knapsack, const SwapTask *task)
{
    double total = 0;
    for (int row = 0; row < swaps->rows; row++) {
        double least = INFINITY, most = -INFINITY;
        for (int k = 0; k < task->size; k++) {
            double weight = row_weight(knapsack, task->core[k], row);
            least = weight < least ? weight : least;
            most = weight > most ? weight : most;
        }
        swaps->scales[row] = (RowScale){least, most, row < knapsack->resources ? task->penalty[row] : 1};
        total += (most - least) * swaps->scales[row].scale;
    }
    for (int row = 0; row < swaps->rows; row++) {
        RowScale *by = &swaps->scales[row];
        by->scale *= total > 0 ? TOTAL_SPAN / total : 0;
        swaps->span[row] = (int16_t)((by->most - by->least) * by->scale);
    }
}

static void place_outside(Swaps *swaps, int place, Member member)
{
    swaps->outside[place] = member;
    int16_t *lane = swaps->entering + (ptrdiff_t)(place / LANES) * swaps->rows * LANES + place % LANES;
    for (ptrdiff_t row = 0; row < swaps->rows; row++)
        lane[row * LANES] = member.weights[row];
}

static uint64_t random_key(CoppiceCall *call)
{
    return (uint64_t)(coppice_random(call) * 0x1p53);
}

static void load_core(CoppiceCall *call, Swaps *swaps, const Packing *packing, const SwapTask *task)
{
    scale_rows(swaps, packing->knapsack, task);
    double chosen = 0;
    for (int k = 0; k < task->size; k++)
        chosen += packing->values[task->core[k]];
    bool mirrored = 2 * chosen > task->size;
    swaps->inside_count = swaps->outside_count = 0;
    memset(swaps->entering, 0, (size_t)swaps->rows * LARGEST_CORE * sizeof(int16_t));
    for (int k = 0; k < task->size; k++) {
        Member member = {task->core[k], random_key(call), swaps->weights + (ptrdiff_t)k * swaps->stride};
        for (int row = 0; row < swaps->rows; row++) {
            RowScale by = swaps->scales[row];
            double weight = row_weight(packing->knapsack, member.item, row);
            member.weights[row] = (int16_t)((mirrored ? by.most - weight : weight - by.least) * by.scale);
        }
        if ((packing->values[member.item] > 0) != mirrored)
            swaps->inside[swaps->inside_count++] = member;
        else
            place_outside(swaps, swaps->outside_count++, member);
    }
    swaps->hash = random_key(call); /* which makes all that has been visited stale */
}

/* Returns whether the packing fits. Slack beyond a row's span either way is the same for all swaps. */
static bool scale_slack(Swaps *swaps, const Packing *packing, double wanted)
{
    bool fits = true;
    for (int row = 0; row < swaps->rows; row++) {
        bool is_resource = row < swaps->rows - 1;
        double slack = is_resource ? packing->slack[row] : packing->profit - wanted;
        fits &= !is_resource || slack >= 0;
        slack *= swaps->scales[row].scale;
        double span = swaps->span[row];
        swaps->slack[row] = (int16_t)(slack > span ? span : slack < -span ? -span : slack);
    }
    return fits;
}

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* For one vector of rows: fills `room`, within their spans, and returns its sum before it is cut off at 0. */
ALWAYS_INLINE int make_room(const int16_t *restrict slack, const int16_t *restrict span,
                            const int16_t *restrict weights, int16_t *restrict room)
{
    int16_t sum = 0;
    for (int row = 0; row < LANES; row++) {
        int16_t most = (int16_t)(span[row] - weights[row]);
        int16_t left = (int16_t)(weights[row] + (slack[row] < most ? slack[row] : most));
        room[row] = (int16_t)(left > 0 ? left : 0);
        sum = (int16_t)(sum + left);
    }
    return sum;
}

/* Returns the least of the sums. */
ALWAYS_INLINE int rate_block(const int16_t *weights, const int16_t *room, int rows, int16_t *restrict sums)
{
    int16_t lanes[LANES] = {0}, least = INT16_MAX;
#pragma GCC unroll 4
    for (int row = 0; row < rows; row++, weights += LANES)
        for (int lane = 0; lane < LANES; lane++)
            lanes[lane] = (int16_t)(lanes[lane] + (weights[lane] > room[row] ? weights[lane] : room[row]));
    for (int lane = 0; lane < LANES; lane++) {
        sums[lane] = lanes[lane];
        least = (int16_t)(lanes[lane] < least ? lanes[lane] : least);
    }
    return least;
}

ALWAYS_INLINE Move best_move(const Swaps *swaps)
{
    Move best = {-1, -1};
    int least = INT32_MAX;
    for (int leaving = 0; leaving < swaps->inside_count; leaving++) {
        int offset = 0;
        for (int row = 0; row < swaps->stride; row += LANES)
            offset -= make_room(swaps->slack + row, swaps->span + row, swaps->inside[leaving].weights + row,
                                swaps->room + row);
        for (int first = 0; first < swaps->outside_count; first += LANES) {
            int16_t sums[LANES];
            if (offset + rate_block(swaps->entering + (ptrdiff_t)first * swaps->rows, swaps->room,
                                    swaps->rows, sums) >=
                least)
                continue;
            for (int lane = 0; lane < LANES && first + lane < swaps->outside_count; lane++) {
                if (offset + sums[lane] >= least)
                    continue;
                uint64_t hash = swaps->hash ^ swaps->inside[leaving].key ^ swaps->outside[first + lane].key;
                if (swaps->visited[hash % MEMORY] != hash) {
                    least = offset + sums[lane];
                    best = (Move){leaving, first + lane};
                }
            }
        }
    }
    return best;
}

#ifdef __x86_64__
__attribute__((target("avx512bw,avx512vl"))) static Move best_move_avx512(const Swaps *swaps)
{
    return best_move(swaps);
}

__attribute__((target("avx2"))) static Move best_move_avx2(const Swaps *swaps)
{
    return best_move(swaps);
}
#endif

/* Every version gives the same move. */
static Move choose_move(const Swaps *swaps)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
        return best_move_avx512(swaps);
    if (__builtin_cpu_supports("avx2"))
        return best_move_avx2(swaps);
#endif
    return best_move(swaps);
}

void swaps_search(CoppiceCall *call, Swaps *swaps, Packing *packing, const SwapTask *task)
{
    load_core(call, swaps, packing, task);
    double wanted = task->wanted;
    int moves = 0;
    for (; moves < task->moves; moves++) {
        swaps->visited[swaps->hash % MEMORY] = swaps->hash;
        if (scale_slack(swaps, packing, wanted)) {
            wanted = task->visit(task->context, packing);
            scale_slack(swaps, packing, wanted);
        }
        Move move = choose_move(swaps);
        if (move.leaving < 0)
            break;
        Member leaving = swaps->inside[move.leaving], entering = swaps->outside[move.entering];
        packing_flip(packing, leaving.item);
        packing_flip(packing, entering.item);
        swaps->inside[move.leaving] = entering;
        place_outside(swaps, move.entering, leaving);
        swaps->hash ^= leaving.key ^ entering.key;
    }
    int64_t blocks = (swaps->outside_count + LANES - 1) / LANES;
    coppice_add_work(call,
                     (moves + 1) * (MOVE_WORK + swaps->inside_count * (blocks + 1) * (swaps->rows + 8) / 3));
}
