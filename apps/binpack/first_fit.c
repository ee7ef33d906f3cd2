/* First fit decreasing, bin by bin: each takes the largest item left that fits, until none does. */
#include "binpack.h"

#include <stdlib.h>

typedef struct {
    int64_t size;
    int item;
    int next; /* its own place until it is packed; then a later place, with only packed items between */
} Ranked;

static int largest_first(const void *first, const void *second)
{
    const Ranked *a = first, *b = second;
    return a->size != b->size ? (a->size < b->size) - (a->size > b->size) : a->item - b->item;
}

/* Returns `count`, the place of a sentinel, if there is none. */
static int largest_within(Ranked *ranked, int count, int64_t room)
{
    int place = 0;
    for (int end = count; place < end;) {
        int middle = (place + end) / 2;
        if (ranked[middle].size > room)
            place = middle + 1;
        else
            end = middle;
    }
    while (ranked[place].next != place)
        place = ranked[place].next = ranked[ranked[place].next].next;
    return place;
}

void first_fit(CoppiceCall *call, const Items *items)
{
    int count = items->count, placed = 0, bin_count = 0;
    Ranked *ranked = coppice_allocate((size_t)count + 1, sizeof *ranked);
    for (int item = 0; item < count; item++)
        ranked[item] = (Ranked){.size = items->size[item], .item = item};
    qsort(ranked, (size_t)count, sizeof *ranked, largest_first);
    for (int place = 0; place <= count; place++)
        ranked[place].next = place;
    int *order = coppice_allocate((size_t)count, sizeof *order);
    CoppiceVariable *bins = coppice_allocate((size_t)count, sizeof *bins);
    while (placed < count) {
        int first = placed;
        int64_t room = items->capacity;
        for (int place; (place = largest_within(ranked, count, room)) < count; ranked[place].next++) {
            room -= ranked[place].size;
            order[placed++] = ranked[place].item;
        }
        qsort(order + first, (size_t)(placed - first), sizeof *order, compare_items);
        bins[bin_count++] = (CoppiceVariable){
            .packed = order + first, .packed_size = (size_t)(placed - first) * sizeof *order, .value = 1};
    }
    coppice_submit_variables(call, NULL, bin_count, bins);
    free(ranked);
    free(order);
    free(bins);
}
