/* What the separators share. They work on the fractional graph and hand their cuts to a receiver. */
#pragma once

#include "lifting.h"
#include "settings.h"

/* The sum of the weights times the columns is at most the side. A packing or cover hole has only its rows. */
typedef struct {
    SppCounter family;
    int count;
    const int *items;
    const double *weights;
    int side;
} SppCut;

enum { SPP_MOST_CUTS = 100 };

typedef struct {
    const SppGraph *graph;
    const SppSettings *settings;
    SppLifter *lifter;
    CoppiceCall *call; /* to poll; may be NULL */
    uint64_t random;
    void (*receive)(void *context, const SppCut *cut);
    void *context;

    int cut_count;
    uint64_t sent[SPP_MOST_CUTS];
    int64_t work, polled;
    bool superseded;
} SppSeparation;

void spp_separate_star_cliques(SppSeparation *separation);
void spp_separate_row_cliques(SppSeparation *separation);
/* Lifted and packing holes, as the settings ask. */
void spp_separate_holes(SppSeparation *separation);
void spp_separate_cover_holes(SppSeparation *separation);
void spp_separate_antiholes(SppSeparation *separation);
void spp_separate_wheels(SppSeparation *separation);

/* For separators: has it found or spent enough, or is the LP solution out of date? */
bool spp_separation_ends(SppSeparation *separation);
/* Sends a cut that is violated enough and new, and says whether it did. */
bool spp_offer(SppSeparation *separation, const SppCut *cut, double violation);
/* The same for the lifter's inequality, after lifting other nodes into it, the most gainful first. */
bool spp_offer_lifted(SppSeparation *separation, SppCounter family, const uint64_t *members, double activity);

/* The Chvátal-Gomory cut of an odd number of rows: half their sum, rounded down for a packing hole and up for
 * a cover. Writes it for the listed columns, which for a cover must be all that can be nonzero. */
int spp_expand_hole(const CoppiceModel *model, const SppCut *hole, int count, const int *among, int *columns,
                    double *weights, double *side);
