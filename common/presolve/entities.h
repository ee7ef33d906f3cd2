/* Presolve works on rows and bounds. It is given the model's formulation, in which the columns of the
 * entities that are left are protected, and it passes those entities on. */
#pragma once

#include "common/presolve/presolver.h"

typedef struct {
    Model *model;
    Postsolve record;
    PresolveSettings settings; /* for `model` */
} Formulated;

Formulated formulated_create(const Model *original, const Options *options, PresolveSettings settings);
void formulated_free(Formulated *formulated);
/* Starts the presolver's record, and tells it what the indicators imply. */
void presolve_begin_with(Presolver *p, const Formulated *formulated);
