#include "common/base/index_map.h"

#include "common/base/memory.h"
#include "common/base/random.h"

static IndexSlot *slot_for(const IndexMap *map, uint64_t key)
{
    uint64_t mask = (uint64_t)map->capacity - 1, place = hash_mix(0, key) & mask;
    while (map->slots[place].index_plus_one && map->slots[place].key != key)
        place = (place + 1) & mask;
    return &map->slots[place];
}

int index_map_find(const IndexMap *map, uint64_t key)
{
    return map->count ? slot_for(map, key)->index_plus_one - 1 : -1;
}

static void grow(IndexMap *map)
{
    if (map->capacity >= 1 << 30)
        out_of_memory();
    IndexMap old = *map;
    int capacity = old.capacity ? 2 * old.capacity : 16;
    *map = (IndexMap){NEW(IndexSlot, capacity), old.count, capacity};
    for (int k = 0; k < old.capacity; k++)
        if (old.slots[k].index_plus_one)
            *slot_for(map, old.slots[k].key) = old.slots[k];
    free(old.slots);
}

void index_map_put(IndexMap *map, uint64_t key, int index)
{
    if (map->count >= map->capacity / 2)
        grow(map);
    IndexSlot *slot = slot_for(map, key);
    map->count += !slot->index_plus_one;
    *slot = (IndexSlot){key, index + 1};
}

void index_map_clear(IndexMap *map)
{
    if (map->count)
        memset(map->slots, 0, (size_t)map->capacity * sizeof *map->slots);
    map->count = 0;
}

void index_map_free(IndexMap *map)
{
    free(map->slots);
    *map = (IndexMap){0};
}
