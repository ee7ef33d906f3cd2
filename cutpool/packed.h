/* A pool keeps a plugin's packed cuts as bytes alone, and asks the plugin about them. */
#pragma once

#include "common/transport/role.h"

typedef struct PackedCuts PackedCuts;

/* NULL unless the rank's plugin packs cuts. */
PackedCuts *packed_cuts_create(Post *post, const Problem *problem);
void packed_cuts_free(PackedCuts *packed);

/* The point of the searched model that the next checks are about. It is borrowed. */
void packed_cuts_set_point(PackedCuts *packed, const LpPoint *point);
/* Takes the PackedCuts, so that it can serve a store. */
double packed_cut_violation(void *context, const Cut *cut);
/* Replaces each packed cut of the list by the whole cut. */
void expand_packed_cuts(PackedCuts *packed, CutList *cuts);
