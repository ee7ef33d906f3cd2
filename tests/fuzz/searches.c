#include "tests/fuzz/searches.h"

#include <string.h>

#define SPLIT_ROWS                                                                                           \
    "min: 9 s + 8 t + a + 2 b + c + 3 d + e + 2 f + g + 4 h + i + 2 j + k + y\nst\n"                         \
    " 41 a + 67 b + 34 c + 69 d + 24 e + 78 f + 58 g + 62 h + 64 i + 5 j + 45 k + s = 273\n"                 \
    " 81 a + 27 b + 61 c + 91 d + 95 e + 42 f + 27 g + 36 h + 91 i + 4 j + 2 k + t = 278\n"                  \
    " a + b + c <= 2\n y - 2 z = 1\n z - a - d >= 0\nbounds\n z <= 4\nbinaries\n a b c d e f g h i j k\n"

static const struct {
    const CoppicePlugin *plugin;
    const char *instance, *options;
} searches[SEARCH_KINDS] = {
    [PLAIN_SEARCH] = {NULL, SPLIT_ROWS "end", ""},
    [LISTING_SEARCH] = {NULL, SPLIT_ROWS "end", "best 3"},
    [LOCAL_SEARCH] = {NULL, SPLIT_ROWS "end", "local-trees 3\nlocal-trees.radius 4"},
    [ENTITY_SEARCH] = {NULL,
                       SPLIT_ROWS "st\n e = 1 -> s + t >= 3\nbounds\n 2 <= s <= 300\nsemis\n s\n"
                                  "sos\n S2:: f:1 g:2 h:3 i:4\nend",
                       "entities direct"},
    [PRICED_SEARCH] =
        {&routing_plugin,
         "TYPE: CVRP\nDIMENSION: 12\nCAPACITY: 17\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
         "1 50 50 2 41 67 3 34 0 4 69 24 5 78 58 6 62 64 7 5 45 8 81 27 9 61 91 10 95 42 11 27 36\n"
         "12 91 4\nDEMAND_SECTION\n1 0 2 5 3 7 4 4 5 8 6 6 7 3 8 9 9 5 10 7 11 6 12 4\n",
         "routing.neighbours 2\ncuts off"},
};

Coppice *search_handle(int kind, const char *path)
{
    Coppice *coppice = handle_for(searches[kind].plugin);
    const char *common =
        "kernel off\nnode-limit 4\ntime-limit 5\ncuts.root-rounds 2\nrestarts.root 0\nemphasis proof";
    if (coppice_read_options(coppice, write_text("options", common)) != COPPICE_OK ||
        coppice_read_options(coppice, write_text("options", searches[kind].options)) != COPPICE_OK ||
        coppice_set_file(coppice, COPPICE_MODEL_FILE, write_text("instance", searches[kind].instance)) !=
            COPPICE_OK ||
        coppice_set_file(coppice, COPPICE_CHECKPOINT_FILE, path) != COPPICE_OK)
        fail_msg("%s", coppice_error(coppice));
    return coppice;
}

const Checkpoint *stopped_search(int kind)
{
    static Checkpoint checkpoints[SEARCH_KINDS];
    static char paths[SEARCH_KINDS][sizeof "search-2147483647"];
    Checkpoint *checkpoint = &checkpoints[kind];
    if (checkpoint->path)
        return checkpoint;
    snprintf(paths[kind], sizeof paths[kind], "search-%d", kind);
    Coppice *coppice = search_handle(kind, paths[kind]);
    if (coppice_solve(coppice) != COPPICE_OK || coppice_status(coppice) != COPPICE_NODE_LIMIT)
        fail_msg("search %d was not stopped by its node limit %s", kind, coppice_error(coppice));
    coppice_free(coppice);
    assert_int_equal(checkpoint_open(checkpoint, paths[kind], &(Error){0}), CHECKPOINT_GOOD);
    CheckpointFile *file = &checkpoint->file;
    for (Section *section = file->sections.items; section < file->sections.items + file->sections.count;
         section++) {
        Bytes nodes;
        if (strcmp(section->name, NODES_SECTION) != 0)
            continue;
        assert_true(reread_section(file, section, &nodes));
        section->payload = nodes;
    }
    return checkpoint;
}
