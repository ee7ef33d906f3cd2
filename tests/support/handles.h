/* Handles of the public API, for tests. */
#pragma once

#include "tests/support/check.h"

#include <stdio.h>

#include "common/plugin/instance.h"
#include "master/api/handle.h"

#define assert_succeeds(coppice, call)                                                                       \
    do {                                                                                                     \
        if ((call) != COPPICE_OK)                                                                            \
            fail_msg("%s: %s", #call, coppice_error(coppice));                                               \
    } while (0)

static inline void set_number(Coppice *coppice, const char *name, int value)
{
    char text[16];
    snprintf(text, sizeof text, "%d", value);
    assert_succeeds(coppice, coppice_set_option(coppice, name, text));
}

/* On one thread, with a copy of the model, or with none for NULL. */
static inline Coppice *handle_with(const Model *model, const CoppicePlugin *plugin, void *state)
{
    Coppice *coppice = coppice_create();
    set_number(coppice, "threads", 1);
    assert_succeeds(coppice, coppice_set_plugin(coppice, plugin, state));
    if (model) {
        CoppiceModel view = model_view(model);
        assert_succeeds(coppice, coppice_set_model(coppice, &view));
        model_view_free(&view);
    }
    return coppice;
}

/* By the seed: one rank, or simulated ranks in either layout. */
static inline void vary_ranks(Coppice *coppice, int seed)
{
    set_number(coppice, "simulated-ranks", (int[]){0, 3, 8}[seed % 3]);
    set_number(coppice, "simulation-seed", seed);
    assert_succeeds(coppice, coppice_set_option(coppice, "layout", seed % 3 == 2 ? "split" : "compact"));
}

/* The optimum is in the minimising sense, and infinite for none. */
static inline void assert_proves(Coppice *coppice, const Model *model, double optimum, int seed)
{
    assert_succeeds(coppice, coppice_solve(coppice));
    double found = coppice_values(coppice) ? model_switch_sense(model, coppice_objective(coppice)) : INFINITY;
    if (coppice_status(coppice) != (isfinite(optimum) ? COPPICE_OPTIMAL : COPPICE_INFEASIBLE) ||
        (found != optimum && !(fabs(found - optimum) <= 1e-5 * (1 + fabs(optimum)))))
        fail_msg("seed %d: %s with %.12g, not %.12g", seed, coppice_status_name(coppice_status(coppice)),
                 found, optimum);
}
