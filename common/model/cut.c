#include "common/model/cut.h"

#include <limits.h>
#include <string.h>

#include "common/base/numerics.h"
#include "common/base/random.h"
#include "common/wire/lasting.h"

Cut *cut_create(SparseVector entries, double rhs, Scope scope, Component source)
{
    return cut_create_packed(entries, rhs, scope, source, (Bytes){0});
}

Cut *cut_create_packed(SparseVector entries, double rhs, Scope scope, Component source, Bytes packed)
{
    /* One block: the cut, its packed form, which a plugin may read as any type, its values, its indices. */
    size_t packed_room = (packed.size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    Cut *cut = reallocate(
        NULL, 1, sizeof(Cut) + packed_room + (size_t)entries.length * (sizeof(double) + sizeof(int)));
    uint8_t *bytes = (uint8_t *)(cut + 1);
    double *value = (double *)(bytes + packed_room);
    int *index = (int *)(value + entries.length);
    if (packed.size > 0)
        memcpy(bytes, packed.data, packed.size);
    double squares = 0;
    uint64_t hash = 0;
    for (int k = 0; k < entries.length; k++) {
        index[k] = entries.index[k];
        value[k] = entries.value[k];
        squares += value[k] * value[k];
        hash += hash_double((uint64_t)index[k], value[k]);
    }
    if (packed.size > 0)
        hash = hash_bytes(hash, packed.data, packed.size);
    *cut = (Cut){.entries = {entries.length, index, value},
                 .rhs = rhs,
                 .norm = sqrt(squares),
                 .hash = hash,
                 .scope = scope,
                 .source = source,
                 .finder = -1,
                 .references = 1,
                 .packed = {bytes, packed.size}};
    return cut;
}

Cut *cut_create_dense(const double *values, int columns, double rhs, Scope scope, Component source)
{
    int *index = NEW(int, columns), length = 0;
    double *value = NEW(double, columns);
    for (int column = 0; column < columns; column++) {
        if (values[column] != 0) {
            index[length] = column;
            value[length++] = values[column];
        }
    }
    Cut *cut = cut_create((SparseVector){length, index, value}, rhs, scope, source);
    free(index);
    free(value);
    return cut;
}

Cut *cut_retain(Cut *cut)
{
    cut->references++;
    return cut;
}

void cut_release(Cut *cut)
{
    if (cut && --cut->references == 0)
        free(cut);
}

bool cuts_have_same_entries(const Cut *a, const Cut *b)
{
    if (a->hash != b->hash || a->entries.length != b->entries.length || a->packed.size != b->packed.size ||
        memcmp(a->packed.data, b->packed.data, a->packed.size) != 0)
        return false;
    for (int k = 0; k < a->entries.length; k++)
        if (a->entries.index[k] != b->entries.index[k] || a->entries.value[k] != b->entries.value[k])
            return false;
    return true;
}

Row cut_as_row(const Cut *cut)
{
    return (Row){cut->entries, -INFINITY, cut->rhs};
}

double cut_efficacy(const Cut *cut, const double *values)
{
    return (sparse_dot(cut->entries, values) - cut->rhs) / larger(cut->norm, EPSILON);
}

void cut_list_clear(CutList *list)
{
    while (list->count > 0)
        cut_release(list->items[--list->count]);
}

void cut_list_free(CutList *list)
{
    cut_list_clear(list);
    array_free(list);
}

void wire_cut(Wire *wire, Cut **cut, int columns)
{
    wire_revision(wire, 1);
    Cut fields = wire->reading ? (Cut){0} : **cut;
    int *index = (int *)fields.entries.index;
    double *value = (double *)fields.entries.value;
    wire_count(wire, &fields.entries.length);
    wire_indices(wire, &index, fields.entries.length, columns);
    wire_doubles(wire, &value, fields.entries.length);
    wire_double(wire, &fields.rhs);
    wire_index(wire, &fields.scope, INT_MAX);
    wire_component_name(wire, &fields.source);
    if (fields.source == COMPONENT_COUNT) /* a cut outlives the separator that found it */
        fields.source = POOL_CUTS;
    wire_int(wire, &fields.finder);
    wire_bytes(wire, &fields.packed);
    if (!wire->reading)
        return;
    *cut = cut_create_packed((SparseVector){fields.entries.length, index, value}, fields.rhs, fields.scope,
                             fields.source, fields.packed);
    (*cut)->finder = fields.finder;
    free(index);
    free(value);
    free(fields.packed.data);
}

void wire_cut_list(Wire *wire, CutList *list, int columns)
{
    wire_array(wire, list);
    for (int k = 0; k < list->count; k++)
        wire_cut(wire, &list->items[k], columns);
}
