/* A target gives any bytes to one parser, and asserts what must hold whatever they are. It runs in a scratch
 * folder, under libFuzzer (fuzzer.c) or as an ordinary test (replay.c). */
#pragma once

#include "tests/support/check.h"

#include "coppice.h"
#include "tests/support/files.h"

#define CORPUS_DIR SOURCE_DIR "/tests/fuzz/corpus"

typedef ARRAY(Bytes) Seeds;

typedef struct {
    const char *name;
    /* Returns whether the input was accepted. */
    bool (*run)(Bytes input);
    /* Sound inputs of a binary format, which would go stale in CORPUS_DIR; NULL for a text. */
    void (*make_seeds)(Seeds *seeds);
} FuzzTarget;

extern const FuzzTarget mps_target, lp_target, spp_target, knapsack_target, routing_target, binpack_target;
extern const FuzzTarget solution_target, priorities_target, inequality_target, options_target;
extern const FuzzTarget message_target, checkpoint_target, resume_target;
/* Ends with NULL. */
extern const FuzzTarget *const fuzz_targets[];

extern const CoppicePlugin binpack_plugin, knapsack_plugin, routing_plugin, spp_plugin;

/* Returns the path. */
const char *write_input(const char *path, Bytes input);
/* With a NUL behind the bytes. The caller frees. */
char *input_as_text(Bytes input);
void assert_same_bytes(Bytes a, Bytes b);
/* The message is one line, which names the file and then says more. */
void assert_explains(const char *message, const char *path);
/* The same for the error of a read that has failed; one that has succeeded has none. Returns `accepted`. */
bool assert_verdict(bool accepted, const Error *error, const char *path);
bool assert_code(const Coppice *coppice, CoppiceCode code, const char *path);
/* On one thread. The plugin may be NULL. */
Coppice *handle_for(const CoppicePlugin *plugin);
