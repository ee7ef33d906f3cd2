/* Which rank hosts which role. No rank hosts two of one kind. */
#pragma once

#include "common/wire/messages.h"

typedef struct {
    LayoutKind kind; /* never LAYOUT_AUTO */
    int ranks;
    int counts[ROLE_KINDS];
} Layout;

/* The arguments have passed layout_fits(). A worker gets as many of its generators as there are ranks for. */
Layout layout_plan(LayoutKind kind, int cut_pools, int generators, int ranks);
bool layout_has(const Layout *layout, Address address);
int layout_rank_of(const Layout *layout, Address address);
/* The index of the role of this kind on a rank, or -1. */
int layout_hosted(const Layout *layout, RoleKind kind, int rank);
