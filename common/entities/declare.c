#include "common/entities/declare.h"

#include <stdio.h>
#include <string.h>

#include "common/base/heap.h"
#include "common/base/numerics.h"

/* Widens the column's bounds to take in 0, and returns what they were. */
static Entity admit_zero(ModelBuilder *builder, int column)
{
    BuilderColumn *bounds = &builder->columns.items[column];
    Entity range = {.kind = ENTITY_SEMICONTINUOUS,
                    .column = column,
                    .lower = widened_bound(bounds->lower),
                    .upper = widened_bound(bounds->upper)};
    bool crosses = range.lower > range.upper;
    bounds->lower = crosses ? 0 : smaller(range.lower, 0);
    bounds->upper = crosses ? 0 : larger(range.upper, 0);
    return range;
}

bool declare_semicontinuous(ModelBuilder *builder, int column)
{
    Entity range = admit_zero(builder, column);
    if (range.lower > range.upper)
        return false;
    if (range.lower <= 0 && range.upper >= 0)
        return true;
    if (range.lower > 0)
        range.upper = INFINITY;
    else
        range.lower = -INFINITY;
    entities_add(&builder->entities, range);
    return true;
}

int repeated_member(const int *columns, int count)
{
    Heap order = {0};
    for (int k = 0; k < count; k++)
        array_push(&order, (HeapEntry){.key = columns[k]});
    heap_sort(&order);
    int repeated = -1;
    for (int k = 1; k < order.count; k++)
        if (order.items[k].key == order.items[k - 1].key)
            repeated = (int)order.items[k].key;
    array_free(&order);
    return repeated;
}

SetFaults declare_set(ModelBuilder *builder, Entity set)
{
    SetFaults faults = {.repeated = repeated_member(set.index, set.length), .tied = -1};
    if (faults.repeated >= 0)
        return faults;
    Heap order = {0};
    for (int k = 0; k < set.length; k++)
        array_push(&order, (HeapEntry){set.value[k], k, &set.index[k]});
    heap_sort(&order);
    set.column = -1;
    entities_add(&builder->entities, set);
    Entity *added = &array_last(&builder->entities);
    for (int k = 0; k < order.count; k++) {
        added->index[k] = *(const int *)order.items[k].item;
        added->value[k] = order.items[k].key;
        if (k > 0 && added->value[k] == added->value[k - 1] && faults.tied < 0)
            faults.tied = added->index[k];
    }
    array_free(&order);
    return faults;
}

void declare_indicator(ModelBuilder *builder, const char *name, int binary, bool active, Row row)
{
    Heap order = {0};
    for (int k = 0; k < row.entries.length; k++)
        array_push(&order, (HeapEntry){row.entries.index[k], k, NULL});
    heap_sort(&order);
    Entity entity = {.kind = ENTITY_INDICATOR,
                     .name = name ? duplicate_text(name) : NULL,
                     .column = binary,
                     .active = active,
                     .lower = widened_bound(row.lower),
                     .upper = widened_bound(row.upper),
                     .index = NEW(int, order.count),
                     .value = NEW(double, order.count)};
    for (int k = 0; k < order.count; k++) {
        entity.index[entity.length] = (int)order.items[k].key;
        entity.value[entity.length] += row.entries.value[(int)order.items[k].order];
        bool is_complete = k + 1 == order.count || order.items[k + 1].key != order.items[k].key;
        entity.length += is_complete && entity.value[entity.length] != 0;
    }
    array_push(&builder->entities, entity);
    array_free(&order);
}

/* STEM_SUFFIX, which is good until the next call with that text. Release it with free(). */
static const char *compose(char **text, const char *stem, const char *suffix)
{
    size_t size = strlen(stem) + strlen(suffix) + 2;
    *text = reallocate(*text, size, 1);
    snprintf(*text, size, "%s_%s", stem, suffix);
    return *text;
}

void declare_piecewise(ModelBuilder *builder, Piecewise function)
{
    char *name = NULL;
    int reference = builder_add_row(builder, compose(&name, function.name, "reference"), 0, 0);
    int convexity = builder_add_row(builder, compose(&name, function.name, "convexity"), 1, 1);
    builder_add_entry(builder, reference, function.column, -1);
    Entity set = {.kind = ENTITY_SOS2,
                  .name = (char *)function.name,
                  .length = function.count,
                  .index = NEW(int, function.count),
                  .value = NEW(double, function.count)};
    bool jumps = false;
    for (int k = 1; k < function.count; k++)
        jumps |= function.x[k] == function.x[k - 1];
    for (int k = 0; k < function.count; k++) {
        char number[16];
        snprintf(number, sizeof number, "%d", k);
        int share = builder_add_column(builder, compose(&name, function.name, number),
                                       function.row < 0 ? function.y[k] : 0, 0, 1, false);
        builder_add_entry(builder, reference, share, function.x[k]);
        builder_add_entry(builder, convexity, share, 1);
        if (function.row >= 0)
            builder_add_entry(builder, function.row, share, function.y[k]);
        set.index[k] = share;
        set.value[k] = jumps ? k : function.x[k];
    }
    declare_set(builder, set);
    free(set.index);
    free(set.value);
    free(name);
}

void declare_fixed_cost(ModelBuilder *builder, int column, double cost)
{
    char *name = NULL;
    const char *stem = builder->columns.items[column].name;
    Entity range = admit_zero(builder, column);
    int used =
        builder_add_column(builder, compose(&name, stem, "used"), cost, 0, range.lower <= range.upper, true);
    Entity link = {
        .kind = ENTITY_INDICATOR, .column = used, .length = 1, .index = &column, .value = &(double){1}};
    link.name = (char *)compose(&name, stem, "off");
    entities_add(&builder->entities, link);
    if (range.lower <= range.upper && (range.lower > 0 || range.upper < 0)) {
        link.name = (char *)compose(&name, stem, "on");
        link.active = true;
        link.lower = range.lower > 0 ? range.lower : -INFINITY;
        link.upper = range.lower > 0 ? INFINITY : range.upper;
        entities_add(&builder->entities, link);
    }
    free(name);
}
