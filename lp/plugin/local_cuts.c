#include "lp/plugin/local_cuts.h"

#include "common/base/hash.h"

PathKeys local_cuts_path(LocalCuts *local, const Search *search)
{
    PathKeys *keys = &local->keys;
    while (search->hooks && keys->count < search->path.count) {
        const Ancestor *ancestor = search->path.items[keys->count];
        uint64_t above = keys->count > 0 ? array_last(keys) : 0;
        array_push(keys, hash_block(above, ancestor->changes, (size_t)ancestor->size));
    }
    return *keys;
}

void local_cuts_leave_scopes(LocalCuts *local, Scope deepest)
{
    if (local->keys.count > deepest)
        local->keys.count = deepest;
    int kept = 0;
    for (int k = 0; k < local->unshared.count; k++) {
        if (local->unshared.items[k]->scope <= deepest)
            local->unshared.items[kept++] = local->unshared.items[k];
        else
            cut_release(local->unshared.items[k]);
    }
    local->unshared.count = kept;
}

void local_cuts_take(LocalCuts *local, const Search *search, CutList *cuts)
{
    int kept = 0;
    for (int k = 0; k < local->unshared.count; k++) {
        if (local->unshared.items[k]->scope <= search->path.count)
            array_push(cuts, local->unshared.items[k]);
        else
            local->unshared.items[kept++] = local->unshared.items[k];
    }
    local->unshared.count = kept;
}

void local_cuts_free(LocalCuts *local)
{
    array_free(&local->keys);
    cut_list_free(&local->unshared);
}
