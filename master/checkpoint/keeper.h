/* What saving and resuming share. */
#pragma once

#include "master/checkpoint/checkpoint.h"
#include "master/checkpoint/contents.h"
#include "master/checkpoint/place.h"
#include "master/state.h"

/* The roles of one kind, in this epoch. */
typedef struct {
    Statistics before;  /* of earlier epochs and runs */
    Statistics *latest; /* of each role, as it last answered */
    Bytes knowledge;
    int spokesman; /* the one that is asked for knowledge */
    bool spokesman_is_silent;
} Answers;

struct Keeper {
    Place place;
    const Options *given; /* by the user, whatever a plugin makes of them */
    PluginIdentity plugin;
    /* A master that makes its plugin's state in `preprocess` must run that again on a resume. */
    bool plugin_lacked_state, preparation_makes_state;
    int64_t earlier_runs;
    double earlier_seconds;
    /* Is the file better than a search from the root? It then stands if the solve ends between epochs. */
    bool file_stands;
    bool file_is_final;

    /* Resuming */
    Checkpoint source;
    bool is_resuming; /* until the manager has the whole tree */
    int next_section;

    /* Saving */
    int64_t number; /* of the latest save */
    bool is_requested;
    double next_save;
    int last_failure; /* an errno, which is not told again at every interval */
    bool is_gathering;
    int ledgers_due, answers_due;
    double patience_ends;
    int64_t open_nodes;
    Effort effort; /* of this epoch */
    Answers answers[ROLE_KINDS];
};

/* Gives the new roles what the checkpoint holds for them. */
void begin_resuming(Master *master);
void send_next_part(Master *master);
