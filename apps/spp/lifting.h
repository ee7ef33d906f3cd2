/* Sequential lifting of a valid inequality with positive whole coefficients. A new column's coefficient is
 * the right-hand side less the heaviest stable set among the members that it does not meet. That set is found
 * by exact search over all members, so the same code lifts cliques, holes, antiholes and wheels. */
#pragma once

#include "graph.h"

enum { SPP_MOST_MEMBERS = 1024, SPP_MEMBER_WORDS = SPP_MOST_MEMBERS / 64 };

typedef struct {
    uint64_t bits[SPP_MEMBER_WORDS];
} SppMembers;

typedef struct {
    const CoppiceModel *model;
    int count, side;
    int columns[SPP_MOST_MEMBERS];
    double weights[SPP_MOST_MEMBERS];
    SppMembers neighbours[SPP_MOST_MEMBERS]; /* of each, among the later ones */
    SppMembers *in_row;
    int64_t work;
} SppLifter;

SppLifter *spp_lifter_create(const CoppiceModel *model);
/* Accepts NULL. */
void spp_lifter_free(SppLifter *lifter);

/* Begins an inequality with no members. */
void spp_lifter_begin(SppLifter *lifter, int side);
/* There must be room, and the column must be no member yet. */
void spp_lifter_add(SppLifter *lifter, int column, int weight);
/* For a column that is no member. It is 0 too if there is no room, or the search takes too long. */
int spp_lifting_coefficient(SppLifter *lifter, int column);

/* Lifts a cut to the node's open columns: those of the LP solution by falling value, and then the others by
 * rising reduced cost, of which at most `limit` may have a positive one. Members that are fixed to zero make
 * way. Returns the number of columns gained, which is 0 for a cut that is not of the form above. */
int spp_lift_cut(SppLifter *lifter, const CoppiceNode *node, const CoppiceCut *cut, int limit);
