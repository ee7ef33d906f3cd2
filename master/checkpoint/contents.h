/* What a checkpoint holds beside its open nodes. */
#pragma once

#include "master/checkpoint/file.h"
#include "master/outcome.h"

/* How the search stood. Values are in the internal, minimising sense. */
typedef struct {
    bool finished;
    bool has_tree; /* if not, the search begins at the root of the problem, or with presolve */
    bool exhausted, relaxation_unbounded, seeks_feasibility, distrusts_presolve;
    double bound; /* as reported; the next three are the master's own */
    double open_bound, pruned_bound, proved_bound;
    int64_t open_nodes;
    Effort effort;
    int64_t runs;
    double seconds; /* of all runs */
} SavedStanding;

typedef struct {
    char *name, *value;
} PluginSetting;

typedef struct {
    char *name; /* NULL or empty for none */
    ARRAY(PluginSetting) settings;
    int64_t input_checksum; /* of a file that the plugin read, and that may say more than the model; or 0 */
} PluginIdentity;

void plugin_identity_free(PluginIdentity *identity);

/* For writing, everything is borrowed; what has been read is owned. */
typedef struct {
    char *version; /* of the program */
    char *status;  /* its name when the checkpoint was written */
    SavedStanding standing;
    Options options; /* as the user gave them */
    PluginIdentity plugin;
    Problem *problem; /* of the epoch, or NULL */
    Model *original;  /* with the names of its columns; once read, it may be the problem's */
    Solution incumbent;
    Statistics by_role[ROLE_KINDS];
    Bytes knowledge[ROLE_KINDS];
} Contents;

void write_contents(SectionWriter *writer, const Contents *contents);

/* A checkpoint that is open for reading. */
typedef struct {
    const char *path;
    CheckpointFile file;
    Contents contents;
} Checkpoint;

/* Close it whatever the verdict. Borrows the path. */
Verdict checkpoint_open(Checkpoint *checkpoint, const char *path, Error *fault);
void checkpoint_close(Checkpoint *checkpoint);
