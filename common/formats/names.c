#include "common/formats/names.h"

#include <stdio.h>

#include "common/base/random.h"

#define FIRST_CAPACITY 64 /* a power of two */
#define SUFFIX_ROOM 16

static uint64_t packed(Slice bytes)
{
    uint64_t word = 0;
    while (bytes.end > bytes.start)
        word = word << 8 | (unsigned char)*--bytes.end;
    return word;
}

/* A name of one to eight bytes is its own key, which spares a lookup its second cache miss. The key of any
 * other is a hash whose lowest byte is zero, as the first byte of a name never is. */
static uint64_t key_of(Slice name)
{
    uint64_t hash = 0, word;
    if (!slice_is_empty(name) && slice_length(name) <= sizeof word)
        return packed(name);
    for (; slice_length(name) > sizeof word; name.start += sizeof word) {
        memcpy(&word, name.start, sizeof word);
        hash = hash_mix(hash, word);
    }
    return (hash_mix(hash, packed(name)) | 1) << 8;
}

static bool is_hashed(uint64_t key)
{
    return (key & 0xff) == 0;
}

static bool is_named(const char *text, Slice name)
{
    return slices_equal(slice_of(text), name);
}

int name_table_find(const NameTable *table, Slice name)
{
    if (table->count == 0)
        return NO_SUCH_NAME;
    uint64_t key = key_of(name);
    size_t mask = table->capacity - 1;
    for (size_t k = hash_mix(0, key) & mask; table->slots[k].key; k = (k + 1) & mask) {
        NameSlot slot = table->slots[k];
        if (slot.key == key && (!is_hashed(key) || is_named(table->long_names.items[slot.long_name], name)))
            return slot.index;
    }
    return NO_SUCH_NAME;
}

static void place(NameTable *table, NameSlot slot)
{
    size_t mask = table->capacity - 1, k = hash_mix(0, slot.key) & mask;
    while (table->slots[k].key)
        k = (k + 1) & mask;
    table->slots[k] = slot;
}

static void grow(NameTable *table)
{
    NameTable old = *table;
    table->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    table->slots = NEW(NameSlot, table->capacity);
    for (size_t k = 0; k < old.capacity; k++)
        if (old.slots[k].key)
            place(table, old.slots[k]);
    free(old.slots);
}

void name_table_add(NameTable *table, const char *name, int index)
{
    if (2 * table->count++ >= table->capacity)
        grow(table);
    NameSlot slot = {key_of(slice_of(name)), index, table->long_names.count};
    place(table, slot);
    if (is_hashed(slot.key))
        array_push(&table->long_names, name);
}

NameTable name_table_of(char *const *names, int count)
{
    NameTable table = {0};
    for (int k = 0; names && k < count; k++)
        if (name_table_find(&table, slice_of(names[k])) == NO_SUCH_NAME)
            name_table_add(&table, names[k], k);
    return table;
}

void name_table_free(NameTable *table)
{
    free(table->slots);
    array_free(&table->long_names);
    *table = (NameTable){0};
}

char *unused_name(const NameTable *table, const char *stem, int number)
{
    char *name = duplicate_text(stem);
    while (name_table_find(table, slice_of(name)) != NO_SUCH_NAME) {
        size_t length = strlen(name);
        name = reallocate(name, length + SUFFIX_ROOM, 1);
        snprintf(name + length, SUFFIX_ROOM, "_%d", number);
    }
    return name;
}

char *unused_numbered_name(const NameTable *table, char letter, int number)
{
    char stem[SUFFIX_ROOM];
    snprintf(stem, sizeof stem, "%c%d", letter, number);
    return unused_name(table, stem, 1);
}
