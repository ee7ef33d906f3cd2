/* Where a job keeps its checkpoint: the file, the one before it, the one being written, and a lock. */
#pragma once

#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>

#include "master/checkpoint/file.h"

typedef struct {
    char current[PATH_MAX], previous[PATH_MAX], partial[PATH_MAX], set_aside[PATH_MAX], lock[PATH_MAX];
} CheckpointPaths;

/* The files lie beside the one that a symbolic link leads to. */
bool name_checkpoint_files(CheckpointPaths *paths, const char *path, Error *error);

typedef struct {
    CheckpointPaths paths;
    int lock;               /* a descriptor, or -1 */
    bool current_is_sound;  /* and so worth keeping as the previous one */
    bool previous_is_stale; /* it belongs to an earlier search */
    SectionWriter writer;   /* of the partial file */
    bool is_writing, is_committing, has_thread;
    pthread_t thread;
    atomic_bool has_committed;
} Place;

/* Fails as bad input if the folder cannot be written to, or another job has the place. */
bool place_take(Place *place, const char *path, Warnings warnings, Error *error);
/* Finishes a commit, and removes the partial file and the lock. */
void place_leave(Place *place);

void place_begin_file(Place *place);
void place_discard_file(Place *place);
/* Ends the partial file. Another thread then waits for the disk and renames the file into place. */
void place_begin_commit(Place *place);
/* Waits for that thread. Returns 0, or the errno of what failed, in which case the old files stand. */
int place_finish_commit(Place *place);
