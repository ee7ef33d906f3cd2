#include "common/model/variable.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "common/base/random.h"
#include "common/wire/lasting.h"

static const char hexadecimal[] = "0123456789abcdef";

PricedVariable *variable_create(int64_t index, Bytes packed)
{
    PricedVariable *variable = allocate(1, sizeof(PricedVariable) + packed.size);
    *variable = (PricedVariable){.index = index,
                                 .packed = {(uint8_t *)(variable + 1), packed.size},
                                 .hash = hash_bytes((uint64_t)index, packed.data, packed.size),
                                 .references = 1};
    if (packed.size > 0)
        memcpy(variable->packed.data, packed.data, packed.size);
    return variable;
}

PricedVariable *variable_retain(PricedVariable *variable)
{
    variable->references++;
    return variable;
}

void variable_release(PricedVariable *variable)
{
    if (!variable || --variable->references > 0)
        return;
    free((void *)variable->entries.index);
    free((void *)variable->entries.value);
    free(variable);
}

bool variables_are_same(const PricedVariable *a, const PricedVariable *b)
{
    return a->index == b->index && a->packed.size == b->packed.size &&
           memcmp(a->packed.data, b->packed.data, a->packed.size) == 0;
}

char *variable_name(const PricedVariable *variable)
{
    size_t room = sizeof "@9223372036854775807" + 2 * variable->packed.size;
    char *name = NEW(char, room);
    if (variable->index != ALGORITHMIC) {
        snprintf(name, room, "@%" PRId64, variable->index);
        return name;
    }
    name[0] = '@';
    name[1] = 'x';
    for (size_t k = 0; k < variable->packed.size; k++) {
        name[2 + 2 * k] = hexadecimal[variable->packed.data[k] >> 4];
        name[3 + 2 * k] = hexadecimal[variable->packed.data[k] & 15];
    }
    return name;
}

static bool are_digits(const char *text, size_t length, size_t base)
{
    for (size_t k = 0; k < length; k++)
        if (!memchr(hexadecimal, text[k], base))
            return false;
    return length > 0;
}

static int digit_value(char digit)
{
    return (int)(strchr(hexadecimal, digit) - hexadecimal);
}

PricedVariable *variable_from_name(const char *name, size_t length)
{
    enum { MOST_DIGITS = 18 };
    if (length < 2 || name[0] != '@')
        return NULL;
    if (length - 1 <= MOST_DIGITS && are_digits(name + 1, length - 1, 10)) {
        int64_t index = 0;
        for (size_t k = 1; k < length; k++)
            index = 10 * index + digit_value(name[k]);
        return variable_create(index, (Bytes){0});
    }
    if (name[1] != 'x' || length % 2 != 0 || !are_digits(name + 2, length - 2, 16))
        return NULL;
    Bytes packed = {NEW(uint8_t, length / 2), length / 2 - 1};
    for (size_t k = 0; k < packed.size; k++)
        packed.data[k] = (uint8_t)(16 * digit_value(name[2 + 2 * k]) + digit_value(name[3 + 2 * k]));
    PricedVariable *variable = variable_create(ALGORITHMIC, packed);
    free(packed.data);
    return variable;
}

void variable_list_free(VariableList *list)
{
    for (int k = 0; k < list->count; k++)
        variable_release(list->items[k]);
    array_free(list);
}

Assignments assignments_copy(const Assignments *assignments)
{
    Assignments copy = {0};
    for (int k = 0; k < assignments->count; k++)
        array_push(&copy, (Assignment){variable_retain(assignments->items[k].variable),
                                       assignments->items[k].value});
    return copy;
}

void assignments_free(Assignments *assignments)
{
    for (int k = 0; k < assignments->count; k++)
        variable_release(assignments->items[k].variable);
    array_free(assignments);
}

double assignments_cost(const Assignments *assignments)
{
    double cost = 0;
    for (int k = 0; k < assignments->count; k++)
        cost += assignments->items[k].variable->cost * assignments->items[k].value;
    return cost;
}

void priced_bounds_free(PricedBounds *bounds)
{
    for (int k = 0; k < bounds->count; k++)
        variable_release(bounds->items[k].variable);
    array_free(bounds);
}

void wire_variable(Wire *wire, PricedVariable **variable)
{
    wire_revision(wire, 1);
    PricedVariable fields = wire->reading ? (PricedVariable){0} : **variable;
    wire_int64(wire, &fields.index);
    if (fields.index == ALGORITHMIC)
        wire_bytes(wire, &fields.packed);
    if (!wire->reading)
        return;
    wire_require(wire, fields.index >= 0 || fields.packed.size > 0);
    *variable = variable_create(fields.index, fields.packed);
    free(fields.packed.data);
}

void wire_variable_list(Wire *wire, VariableList *list)
{
    wire_array(wire, list);
    for (int k = 0; k < list->count; k++)
        wire_variable(wire, &list->items[k]);
}

void wire_assignments(Wire *wire, Assignments *assignments)
{
    wire_array(wire, assignments);
    for (int k = 0; k < assignments->count; k++) {
        wire_variable(wire, &assignments->items[k].variable);
        wire_double(wire, &assignments->items[k].value);
    }
}

void wire_priced_bounds(Wire *wire, PricedBounds *bounds)
{
    wire_array(wire, bounds);
    for (int k = 0; k < bounds->count; k++) {
        wire_variable(wire, &bounds->items[k].variable);
        wire_bool(wire, &bounds->items[k].upper);
        wire_double(wire, &bounds->items[k].value);
    }
}
