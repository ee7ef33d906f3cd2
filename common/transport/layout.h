/* Which rank hosts which role, and who reports to whom. No rank hosts two roles of one kind. */
#pragma once

#include "common/transport/launch.h"

typedef struct {
    LayoutKind kind; /* never LAYOUT_AUTO */
    int ranks;
    /* If it is not 0, managers have ranks of their own, and each has at most this many below it. */
    int group_size;
    int counts[ROLE_KINDS];
} Layout;

/* The launch has passed layout_fits(). In the split layout a worker gets as many of its cut generators as
 * there are ranks for, and then a variable generator if the plugin prices. */
Layout layout_plan(const Launch *launch, int ranks);
bool layout_has(const Layout *layout, Address address);
int layout_rank_of(const Layout *layout, Address address);
/* The index of the role of this kind on a rank, or -1. */
int layout_hosted(const Layout *layout, RoleKind kind, int rank);

/* The manager above a worker, a cut generator or a manager; the master for the first manager. */
Address layout_superior(const Layout *layout, Address address);
Crew layout_crew(const Layout *layout, int manager);
Address layout_pool(const Layout *layout, int worker);
