#include "binpack.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const int *items;
    int length;
} Bin;

static Bin bin_of(const CoppiceVariable *variable)
{
    return (Bin){variable->packed, (int)(variable->packed_size / sizeof(int))};
}

static CoppiceCode formulate(CoppiceCall *call, void *state, Coppice *model)
{
    const Items *items = state;
    if (!items)
        return coppice_fail(call, COPPICE_BAD_INPUT, "no file of items was read");
    CoppiceCode code = COPPICE_OK;
    for (int item = 0; code == COPPICE_OK && item < items->count; item++)
        code = coppice_add_row(model, NULL, 1, INFINITY, 0, NULL, NULL);
    return code;
}

static CoppiceCode find_first_packing(CoppiceCall *call, void *state)
{
    const Items *items = state;
    if (!items)
        return COPPICE_OK;
    for (int item = 0; item < items->count; item++) {
        if (items->size[item] > items->capacity) {
            coppice_print(call, "Item %d is larger than a bin: its size is %.15g, and the capacity %.15g.",
                          item + 1, (double)items->size[item] / (double)items->scale,
                          (double)items->capacity / (double)items->scale);
            coppice_prune(call);
            return COPPICE_OK;
        }
    }
    first_fit(call, items);
    cut_stock(call, items);
    return COPPICE_OK;
}

static CoppiceCode pack(CoppiceCall *call, void *state)
{
    const Items *items = state;
    if (!items)
        return coppice_fail(call, COPPICE_BAD_INPUT, "no file of items was read");
    coppice_pack(call, items, sizeof *items + (size_t)items->count * sizeof *items->size);
    return COPPICE_OK;
}

static CoppiceCode unpack(CoppiceCall *call, const void *data, size_t size, void **state)
{
    (void)call;
    *state = memcpy(coppice_allocate(1, size), data, size);
    return COPPICE_OK;
}

/* A bin may come from a file of solutions, so it is checked. One that is too full can never be used. */
static CoppiceCode expand_variable(CoppiceCall *call, void *state, const CoppiceVariable *variable)
{
    const Items *items = state;
    Bin bin = bin_of(variable);
    int64_t room = items->capacity;
    for (int k = 0; k < bin.length && room >= 0; k++)
        room = bin.items[k] >= 0 && bin.items[k] < items->count ? room - items->size[bin.items[k]] : -1;
    coppice_describe_variable(call, 1, room >= 0 ? INFINITY : 0, true, room >= 0 ? bin.length : 0, bin.items,
                              NULL);
    return COPPICE_OK;
}

static CoppiceCode forbid_variables(CoppiceCall *call, void *state, const void *data, size_t size, int count,
                                    const CoppiceVariable *variables, bool *forbidden)
{
    const Pair *pairs = data;
    bool *in_bin = coppice_allocate((size_t)((const Items *)state)->count, sizeof(bool));
    for (int k = 0; k < count; k++) {
        Bin bin = bin_of(&variables[k]);
        for (int place = 0; place < bin.length; place++)
            in_bin[bin.items[place]] = true;
        for (const Pair *pair = pairs; pair < pairs + size / sizeof *pair && !forbidden[k]; pair++)
            forbidden[k] = in_bin[pair->first] + in_bin[pair->second] == (pair->together ? 1 : 2);
        for (int place = 0; place < bin.length; place++)
            in_bin[bin.items[place]] = false;
    }
    coppice_add_work(call, (int64_t)(size / sizeof *pairs) * count);
    free(in_bin);
    return COPPICE_OK;
}

/* Each item's entries in the LP's bins, as a list that runs from the last bin to the first. */
typedef struct Entry {
    const CoppiceVariable *bin;
    const struct Entry *next;
} Entry;

/* Fills in each item's first entry, and returns the block that holds them all. */
static Entry *list_entries(const CoppiceVariable *bins, int count, const Entry **first)
{
    size_t total = 0;
    for (int k = 0; k < count; k++)
        total += (size_t)bin_of(&bins[k]).length;
    Entry *entries = coppice_allocate(total, sizeof *entries), *entry = entries;
    for (int k = 0; k < count; k++) {
        Bin bin = bin_of(&bins[k]);
        for (int place = 0; place < bin.length; place++) {
            *entry = (Entry){&bins[k], first[bin.items[place]]};
            first[bin.items[place]] = entry++;
        }
    }
    return entries;
}

/* How much the LP puts two items in one bin; or 0 if it never parts them, so that branching is no use. */
static double closeness(const Entry *a, const Entry *b)
{
    double together = 0;
    bool are_parted = false;
    while (a && b) {
        const CoppiceVariable *later = a->bin > b->bin ? a->bin : b->bin;
        are_parted |= a->bin != b->bin;
        together += a->bin == b->bin ? later->value : 0;
        a = a->bin == later ? a->next : a;
        b = b->bin == later ? b->next : b;
    }
    return are_parted || a || b ? together : 0;
}

/* A fractional cover has two bins that overlap, and so a pair that one holds and the other parts. The closest
 * pair is put together first, which is a dive toward a packing. */
static CoppiceCode branch(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    int count = 0;
    const CoppiceVariable *bins = coppice_variables(call, &count);
    const Entry **first = coppice_allocate((size_t)((const Items *)state)->count, sizeof(const Entry *));
    Entry *entries = list_entries(bins, count, first);
    size_t depth = node->data_size / sizeof(Pair);
    Pair *pairs = coppice_allocate(depth + 1, sizeof *pairs);
    if (node->data)
        memcpy(pairs, node->data, node->data_size);
    double best = 0;
    for (int k = 0; k < count; k++) {
        Bin bin = bin_of(&bins[k]);
        for (int place = 1; place < bin.length; place++) {
            for (int other = 0; other < place; other++) {
                Pair pair = {bin.items[other], bin.items[place], true};
                double value = closeness(first[pair.first], first[pair.second]);
                if (value > best) {
                    best = value;
                    pairs[depth] = pair;
                }
            }
        }
    }
    coppice_add_candidate(call);
    for (int child = 0; child < 2; child++) {
        pairs[depth].together = child == 0;
        coppice_add_child(call);
        coppice_set_node_data(call, pairs, (depth + 1) * sizeof *pairs);
    }
    free(pairs);
    free(entries);
    free((void *)first);
    return best > 0 ? COPPICE_OK : coppice_fail(call, COPPICE_FAILED, "no pair of items is fractional");
}

/* An item that the solution covers twice goes in the first of its bins. */
static CoppiceCode print_bins(CoppiceCall *call, void *state, const double *values)
{
    (void)values;
    const Items *items = state;
    int count = 0;
    const CoppiceVariable *bins = coppice_variables(call, &count);
    bool *is_placed = coppice_allocate((size_t)items->count, sizeof(bool));
    for (int k = 0; k < count; k++) {
        Bin bin = bin_of(&bins[k]);
        size_t room = (size_t)bin.length * sizeof " 1000000" + 1, used = 0;
        char *line = coppice_allocate(1, room);
        for (const int *item = bin.items; item < bin.items + bin.length; item++) {
            if (!is_placed[*item])
                used += (size_t)snprintf(line + used, room - used, " %d", *item + 1);
            is_placed[*item] = true;
        }
        coppice_print(call, "Bin %d:%s", k + 1, line);
        free(line);
    }
    free(is_placed);
    return COPPICE_OK;
}

const CoppicePlugin binpack_plugin = {
    COPPICE_PLUGIN_HEADER,
    .name = "binpack",
    .defaults = (const char *const[]){"pricing.objective-step=1", "pricing.branch-early=on", NULL},
    .read = read_items,
    .formulate = formulate,
    .upper_bound = find_first_packing,
    .pack = pack,
    .print_solution = print_bins,
    .unpack = unpack,
    .destroy = free,
    .branch = branch,
    .price = price_bins,
    .expand_variable = expand_variable,
    .forbid_variables = forbid_variables,
};
