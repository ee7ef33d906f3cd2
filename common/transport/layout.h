/* Which rank hosts which role. No rank hosts two of one kind. */
#pragma once

#include "common/wire/messages.h"
#include "coppice.h"

typedef struct {
    LayoutKind kind; /* never LAYOUT_AUTO */
    int ranks;
    int counts[ROLE_KINDS];
} Layout;

/* The arguments have passed layout_fits(). In the split layout a worker gets as many of its cut generators as
 * there are ranks for, and then a variable generator if the plugin, which may be NULL, prices. */
Layout layout_plan(LayoutKind kind, int cut_pools, int generators, const CoppicePlugin *plugin, int ranks);
bool layout_has(const Layout *layout, Address address);
int layout_rank_of(const Layout *layout, Address address);
/* The index of the role of this kind on a rank, or -1. */
int layout_hosted(const Layout *layout, RoleKind kind, int rank);
