#include "cutpool/store.h"

#include "common/base/hash.h"
#include "common/base/heap.h"
#include "common/base/numerics.h"
#include "common/wire/lasting.h"

#define LEAST_EFFICACY 1e-5
#define RECENT_CHECKS 5      /* a cut is recent until this many checks in a row find it satisfied */
#define STALE_CHECK_PERIOD 8 /* under the rules for recent cuts, the others see one point in this many */
#define PURGED_SHARE 0.1     /* of a full store, so that the cost of purging is spread over many additions */
#define FIRST_BUCKETS 64
/* Twins agree this closely once each is divided by its norm, and so almost always round to the same grid. */
#define TWIN_TOLERANCE 1e-12
#define HASH_GRID 1000003.0

typedef struct Entry {
    Cut *cut;
    uint64_t direction; /* a hash that positive multiples share */
    struct Entry *next_in_bucket;
    uint64_t subtree; /* the key of a local cut's */
    double norm;      /* which a packed cut would not tell */
    int64_t serial;
    int depth; /* the least at which it was found */
    int age;   /* checks in a row that found it satisfied */
} Entry;

struct CutStore {
    const Options *options;
    int64_t *counters;
    ARRAY(Entry *) entries;
    Entry **buckets;
    size_t bucket_count; /* a power of two */
    int64_t bytes, additions, points;
    double (*packed_violation)(void *context, const Cut *cut);
    void *context;
};

CutStore *cut_store_create(const Options *options, Statistics *statistics)
{
    CutStore *store = NEW(CutStore, 1);
    *store = (CutStore){.options = options,
                        .counters = statistics->counters,
                        .buckets = NEW(Entry *, FIRST_BUCKETS),
                        .bucket_count = FIRST_BUCKETS};
    return store;
}

void cut_store_free(CutStore *store)
{
    if (!store)
        return;
    for (int k = 0; k < store->entries.count; k++) {
        cut_release(store->entries.items[k]->cut);
        free(store->entries.items[k]);
    }
    array_free(&store->entries);
    free(store->buckets);
    free(store);
}

void cut_store_keep_packed(CutStore *store, double (*violation)(void *context, const Cut *cut), void *context)
{
    store->packed_violation = violation;
    store->context = context;
}

static bool is_bare(const Cut *cut)
{
    return cut->entries.length == 0 && cut->packed.size > 0;
}

int cut_store_count(const CutStore *store)
{
    return store->entries.count;
}

int64_t cut_store_bytes(const CutStore *store)
{
    return store->bytes;
}

static int64_t bytes_for(const Cut *cut)
{
    size_t pointers = 2 * sizeof(Entry *), term = sizeof(double) + sizeof(int);
    return (int64_t)(sizeof(Entry) + pointers + sizeof(Cut) + cut->packed.size +
                     (size_t)cut->entries.length * term);
}

static double inverse_norm(const Cut *cut)
{
    return cut->norm > 0 ? 1 / cut->norm : 1;
}

static uint64_t hash_direction(const Cut *cut)
{
    if (is_bare(cut))
        return hash_block(0, cut->packed.data, cut->packed.size);
    uint64_t hash = 0;
    double scale = HASH_GRID * inverse_norm(cut);
    for (int k = 0; k < cut->entries.length; k++)
        hash +=
            hash_double(hash_mix(0, (uint64_t)cut->entries.index[k]), rint(cut->entries.value[k] * scale));
    return hash;
}

static bool are_twins(const Cut *a, const Cut *b)
{
    if (a->entries.length != b->entries.length || a->scope != b->scope)
        return false;
    if (is_bare(a) || is_bare(b))
        return a->packed.size == b->packed.size &&
               memcmp(a->packed.data, b->packed.data, a->packed.size) == 0;
    double ratio = inverse_norm(b) / inverse_norm(a);
    for (int k = 0; k < a->entries.length; k++) {
        double value = a->entries.value[k];
        if (a->entries.index[k] != b->entries.index[k] ||
            fabs(value - ratio * b->entries.value[k]) > TWIN_TOLERANCE * fabs(value))
            return false;
    }
    return true;
}

static Entry **bucket_for(const CutStore *store, uint64_t direction)
{
    return &store->buckets[direction & (store->bucket_count - 1)];
}

static void link_entry(CutStore *store, Entry *entry)
{
    Entry **bucket = bucket_for(store, entry->direction);
    entry->next_in_bucket = *bucket;
    *bucket = entry;
}

static void double_buckets(CutStore *store)
{
    free(store->buckets);
    store->bucket_count *= 2;
    store->buckets = NEW(Entry *, store->bucket_count);
    for (int k = 0; k < store->entries.count; k++)
        link_entry(store, store->entries.items[k]);
}

/* The caller takes the entry out of the array. */
static void purge(CutStore *store, Entry *entry)
{
    Entry **link = bucket_for(store, entry->direction);
    while (*link != entry)
        link = &(*link)->next_in_bucket;
    *link = entry->next_in_bucket;
    store->bytes -= bytes_for(entry->cut);
    store->counters[POOL_CUTS_PURGED]++;
    cut_release(entry->cut);
    free(entry);
}

/* Those that have been satisfied for longest go first, and among equals the earliest. */
static int stalest_last(const void *first, const void *second)
{
    const Entry *a = *(Entry *const *)first, *b = *(Entry *const *)second;
    if (a->age != b->age)
        return a->age < b->age ? -1 : 1;
    return (a->serial < b->serial) - (a->serial > b->serial);
}

static void make_room(CutStore *store, int64_t bytes)
{
    int max_cuts = store->options->pool_max_cuts;
    int64_t max_bytes = store->options->pool_max_bytes;
    if (store->entries.count < max_cuts && store->bytes + bytes <= max_bytes)
        return;
    qsort(store->entries.items, (size_t)store->entries.count, sizeof(Entry *), stalest_last);
    max_cuts -= (int)(PURGED_SHARE * max_cuts);
    max_bytes -= (int64_t)(PURGED_SHARE * max_bytes);
    while (store->entries.count > 0 && (store->entries.count >= max_cuts || store->bytes + bytes > max_bytes))
        purge(store, store->entries.items[--store->entries.count]);
}

/* A cut that is found again is as good as new. Returns whether the newcomer replaced it. */
static bool merge_twins(CutStore *store, Entry *entry, Cut *cut, int depth)
{
    store->counters[POOL_DUPLICATES]++;
    entry->age = 0;
    entry->depth = depth < entry->depth ? depth : entry->depth;
    double held = entry->cut->rhs * inverse_norm(entry->cut);
    if (cut->rhs * inverse_norm(cut) >= held - EPSILON * (1 + fabs(held)))
        return false;
    store->bytes += bytes_for(cut) - bytes_for(entry->cut);
    cut_release(entry->cut);
    entry->cut = cut_retain(cut);
    return true;
}

static bool add(CutStore *store, Cut *cut, int depth, uint64_t subtree, double norm)
{
    if (store->options->pool_max_cuts == 0 || bytes_for(cut) > store->options->pool_max_bytes)
        return false;
    uint64_t direction = hash_direction(cut) + subtree;
    for (Entry *entry = *bucket_for(store, direction); entry; entry = entry->next_in_bucket)
        if (entry->direction == direction && entry->subtree == subtree && are_twins(entry->cut, cut))
            return merge_twins(store, entry, cut, depth);
    make_room(store, bytes_for(cut));
    if ((size_t)store->entries.count >= store->bucket_count)
        double_buckets(store);
    Entry *entry = NEW(Entry, 1);
    *entry = (Entry){.cut = cut_retain(cut),
                     .direction = direction,
                     .subtree = subtree,
                     .norm = norm,
                     .serial = store->additions++,
                     .depth = depth};
    link_entry(store, entry);
    array_push(&store->entries, entry);
    store->bytes += bytes_for(cut);
    store->counters[POOL_CUTS_STORED]++;
    return true;
}

bool cut_store_add(CutStore *store, Cut *cut, int depth, PathKeys path)
{
    if (cut->scope > path.count)
        return false;
    uint64_t subtree = cut->scope > SCOPE_GLOBAL ? path.items[cut->scope - 1] : 0;
    double norm = cut->norm > 0 ? cut->norm : 1;
    if (!store->packed_violation || cut->packed.size == 0)
        return add(store, cut, depth, subtree, norm);
    Cut *bare = cut_create_packed((SparseVector){0}, 0, cut->scope, cut->source, cut->packed);
    bare->finder = cut->finder;
    bool is_new = add(store, bare, depth, subtree, norm);
    cut_release(bare);
    return is_new;
}

static bool holds_on_path(const Entry *entry, PathKeys path)
{
    Scope scope = entry->cut->scope;
    return scope <= SCOPE_GLOBAL || (scope <= path.count && path.items[scope - 1] == entry->subtree);
}

static double efficacy_at(const CutStore *store, const Entry *entry, const double *values)
{
    if (is_bare(entry->cut) && store->packed_violation)
        return store->packed_violation(store->context, entry->cut) / entry->norm;
    return cut_efficacy(entry->cut, values);
}

/* Eső's rules for which cuts are checked. Stale cuts take turns, so that each point pays for a few. */
static bool is_due(const CutStore *store, const Entry *entry, int depth)
{
    PoolCheckRule rule = store->options->pool_check;
    if ((rule == POOL_CHECK_SHALLOWER || rule == POOL_CHECK_BOTH) && entry->depth > depth)
        return false;
    if ((rule == POOL_CHECK_RECENT || rule == POOL_CHECK_BOTH) && entry->age >= RECENT_CHECKS)
        return (store->points + entry->serial) % STALE_CHECK_PERIOD == 0;
    return true;
}

void cut_store_separate(CutStore *store, const double *values, int depth, PathKeys path, int limit,
                        CutList *found)
{
    Heap violated = {0};
    int kept = 0;
    store->points++;
    for (int k = 0; k < store->entries.count; k++) {
        Entry *entry = store->entries.items[k];
        if (!holds_on_path(entry, path)) { /* it ages slowly, since its subtree may be finished */
            entry->age += (store->points + entry->serial) % STALE_CHECK_PERIOD == 0;
        } else if (is_due(store, entry, depth)) {
            store->counters[POOL_CUTS_CHECKED]++;
            double efficacy = efficacy_at(store, entry, values);
            entry->age = efficacy > LEAST_EFFICACY ? 0 : entry->age + 1;
            if (efficacy > LEAST_EFFICACY)
                array_push(&violated, (HeapEntry){-efficacy, (double)entry->serial, entry->cut});
        }
        if (entry->age > 0 && entry->age >= store->options->pool_max_age)
            purge(store, entry);
        else
            store->entries.items[kept++] = entry;
    }
    store->entries.count = kept;
    heap_rebuild(&violated);
    for (int taken = 0; taken < limit && violated.count > 0; taken++) {
        array_push(found, cut_retain(heap_remove(&violated, 0).item));
        store->counters[POOL_CUTS_SERVED]++;
        store->counters[POOL_LOCAL_CUTS_SERVED] += array_last(found)->scope != SCOPE_GLOBAL;
    }
    array_free(&violated);
}

void wire_cut_store(Wire *wire, CutStore *store, int columns)
{
    wire_revision(wire, 1);
    ARRAY(Entry) entries = {0};
    for (int k = 0; !wire->reading && k < store->entries.count; k++)
        if (store->entries.items[k]->cut->scope == SCOPE_GLOBAL)
            array_push(&entries, *store->entries.items[k]);
    wire_array(wire, &entries);
    for (int k = 0; k < entries.count; k++) {
        Entry *entry = &entries.items[k];
        wire_cut(wire, &entry->cut, columns);
        wire_int(wire, &entry->depth);
        if (wire->reading && !wire->failed)
            cut_store_add(store, entry->cut, entry->depth, (PathKeys){0});
        if (wire->reading)
            cut_release(entry->cut);
    }
    array_free(&entries);
}
