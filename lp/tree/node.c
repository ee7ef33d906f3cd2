#include "lp/tree/node.h"

#include <limits.h>
#include <string.h>

#include "common/base/numerics.h"

/* Tags of changes are not negative. */
enum { TAG_ANNEX = -1, TAG_REAL_VALUE = -2 };

bool node_is_root(const Node *node)
{
    return !node->parent && node->decision.column < 0;
}

bool node_is_child_of(const Node *node, const Ancestor *ancestor)
{
    return node->parent == ancestor ||
           (node->decision.column < 0 && node->parent && node->parent->parent == ancestor);
}

/* Writes the tag if it is wanted, or reads it if it comes next. */
static bool wire_optional_tag(Wire *wire, int64_t tag, bool wanted)
{
    if (!wire->reading) {
        if (wanted)
            wire_int64(wire, &tag);
        return wanted;
    }
    Wire ahead = *wire;
    int64_t found = 0;
    wire_int64(&ahead, &found);
    if (found == tag)
        *wire = ahead;
    return found == tag;
}

static void wire_path_change(Wire *wire, PathChange *item, int columns)
{
    int64_t tag = 4 * (int64_t)item->change.column + 2 * item->change.upper + item->is_decision;
    double value = item->change.value;
    bool is_real = wire_optional_tag(wire, TAG_REAL_VALUE, fabs(value) >= HUGE_VALUE || value != rint(value));
    wire_int64(wire, &tag);
    if (is_real) {
        wire_double(wire, &value);
    } else {
        int64_t whole = (int64_t)value;
        wire_int64(wire, &whole);
        value = (double)whole;
    }
    if (wire->reading && wire_require(wire, tag >= 0 && tag / 4 < columns && !isnan(value)))
        *item = (PathChange){{(int)(tag / 4), (tag & 2) != 0, value}, (tag & 1) != 0};
}

Ancestor *ancestor_allocate(int depth, int size)
{
    size_t bytes = offsetof(Ancestor, changes) + (size_t)size;
    Ancestor *ancestor = allocate(1, bytes < sizeof(Ancestor) ? sizeof(Ancestor) : bytes);
    ancestor->references = 1;
    ancestor->depth = depth;
    ancestor->size = size;
    return ancestor;
}

Ancestor *ancestor_create(Ancestor *parent, const PathChange *changes, int count)
{
    return ancestor_create_with(parent, changes, count, NULL);
}

Ancestor *ancestor_create_with(Ancestor *parent, const PathChange *changes, int count, const Annex *annex)
{
    Wire wire = {0};
    if (wire_optional_tag(&wire, TAG_ANNEX, annex != NULL))
        wire_annex(&wire, (Annex *)annex, INT_MAX);
    for (int k = 0; k < count; k++)
        wire_path_change(&wire, (PathChange *)&changes[k], INT_MAX);
    Ancestor *ancestor = ancestor_allocate(ancestor_depth(parent) + 1, (int)wire.bytes.size);
    ancestor->parent = ancestor_retain(parent);
    if (wire.bytes.data)
        memcpy(ancestor->changes, wire.bytes.data, wire.bytes.size);
    free(wire.bytes.data);
    return ancestor;
}

Ancestor *ancestor_retain(Ancestor *ancestor)
{
    if (ancestor)
        ancestor->references++;
    return ancestor;
}

void ancestor_release(Ancestor *ancestor)
{
    while (ancestor && --ancestor->references == 0) {
        Ancestor *parent = ancestor->parent;
        free(ancestor);
        ancestor = parent;
    }
}

static Wire ancestor_reader(const Ancestor *ancestor)
{
    return wire_reader((Bytes){(uint8_t *)ancestor->changes, (size_t)ancestor->size});
}

bool ancestor_unpack_annex(const Ancestor *ancestor, int columns, Annex *annex)
{
    Wire wire = ancestor_reader(ancestor);
    if (!wire_optional_tag(&wire, TAG_ANNEX, false))
        return false;
    wire_annex(&wire, annex, columns);
    for (int k = 0; k < annex->rows.count; k++)
        annex->rows.items[k]->scope = ancestor->depth;
    return true;
}

bool ancestor_unpack(const Ancestor *ancestor, int columns, PathChanges *changes)
{
    Wire wire = ancestor_reader(ancestor);
    if (wire_optional_tag(&wire, TAG_ANNEX, false)) {
        Annex skipped = {0};
        wire_annex(&wire, &skipped, columns);
        annex_free(&skipped);
    }
    changes->count = 0;
    while (!wire.failed && wire.position < wire.bytes.size) {
        PathChange item = {0};
        wire_path_change(&wire, &item, columns);
        array_push(changes, item);
    }
    return !wire.failed;
}

size_t warm_start_status_size(const Model *model)
{
    return ((size_t)model->columns + (size_t)model->rows + 3) / 4;
}

WarmStart *warm_start_create(const Model *model, int cut_count, double objective)
{
    WarmStart *start =
        allocate(1, sizeof(WarmStart) + (size_t)cut_count * sizeof(Cut *) + warm_start_status_size(model));
    start->references = 1;
    start->cut_count = cut_count;
    start->objective = objective;
    return start;
}

void warm_start_release(WarmStart *start)
{
    if (!start || --start->references > 0)
        return;
    for (int k = 0; k < start->cut_count; k++)
        cut_release(start->cuts[k]);
    for (int k = 0; start->variables && k < start->variables->count; k++)
        variable_release(start->variables->items[k].variable);
    if (start->variables)
        array_free(start->variables);
    free(start->variables);
    free(start);
}

uint8_t *warm_start_status_bits(WarmStart *start)
{
    return (uint8_t *)(start->cuts + start->cut_count);
}

void warm_start_pack(WarmStart *start, const Model *model, const BasisStatus *status)
{
    uint8_t *bits = warm_start_status_bits(start);
    for (int k = 0, count = model->columns + model->rows; k < count; k++)
        bits[k >> 2] |= (uint8_t)(status[k] << (2 * (k & 3)));
}

void warm_start_unpack(WarmStart *start, const Model *model, BasisStatus *status)
{
    const uint8_t *bits = warm_start_status_bits(start);
    for (int k = 0, count = model->columns + model->rows; k < count; k++)
        status[k] = (bits[k >> 2] >> (2 * (k & 3))) & 3;
}

Node *node_create(Node fields)
{
    ancestor_retain(fields.parent);
    if (fields.start)
        fields.start->references++;
    return COPY(&fields, 1);
}

void node_free(Node *node)
{
    if (!node)
        return;
    ancestor_release(node->parent);
    warm_start_release(node->start);
    free(node);
}
