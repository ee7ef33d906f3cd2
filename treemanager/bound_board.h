/* Passes on, in batches, the bounds that workers have proved for the whole tree. Only what is tighter than
 * all before goes on, so an echo ends here. */
#pragma once

#include "common/transport/role.h"

typedef struct BoundBoard BoundBoard;

BoundBoard *bound_board_create(Post *post, const Model *model);
void bound_board_free(BoundBoard *board);
void bound_board_add(BoundBoard *board, const BoundChanges *bounds);
void bound_board_tick(BoundBoard *board, double now);
