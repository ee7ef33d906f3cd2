#include "common/transport/gauge.h"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/base/cgroup.h"
#include "common/base/clock.h"
#include "common/base/numerics.h"

/* The rest of the machine or the cgroup is left to the system, and for a last checkpoint. */
#define USABLE_SHARE 0.9
#define TIGHT_SHARE 0.85
#define LOOK_SECONDS 0.05
#define LOOKING_SHARE 0.02 /* of the time, at most, since trimming a large heap is slow */

/* Where there is no limit, version 2 says "max" and version 1 gives a huge number. */
static double group_memory(const char *folder, bool version_2)
{
    double bytes = read_number_field(folder, version_2 ? "memory.max" : "memory.limit_in_bytes", 0);
    return bytes > 0 ? bytes : INFINITY;
}

double cgroup_memory(const char *membership_path, const char *root)
{
    return cgroup_least(membership_path, root, "memory", group_memory);
}

/* For each rank, by the host, the cgroup and `ulimit -v`. */
static double usable_memory(const Post *post)
{
    double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double host = smaller(machine > 0 ? machine : INFINITY, cgroup_memory(OWN_CGROUPS, CGROUP_ROOT));
    struct rlimit addresses;
    double process = getrlimit(RLIMIT_AS, &addresses) == 0 ? (double)addresses.rlim_cur : INFINITY;
    return USABLE_SHARE * smaller(host / post_ranks_on_host(post), process / post_ranks_in_process(post));
}

static double resident_bytes(void)
{
    return read_number_field("/proc/self", "statm", 1) * (double)sysconf(_SC_PAGESIZE);
}

MemoryGauge gauge_create(const Post *post, const Options *options)
{
    if (options->sub_mip.depth > 0)
        return (MemoryGauge){INFINITY, INFINITY, INFINITY, .next_look = INFINITY};
    double limit = options->memory_limit > 0 ? (double)options->memory_limit : usable_memory(post);
    return (MemoryGauge){limit, limit * post_ranks_in_process(post), .room = limit};
}

bool gauge_look(MemoryGauge *gauge)
{
    double now = wall_seconds();
    if (now < gauge->next_look)
        return false;
    double share = resident_bytes() / gauge->process_limit;
#ifdef __GLIBC__
    if (share > TIGHT_SHARE && malloc_trim(0)) /* what is free but resident does not count */
        share = resident_bytes() / gauge->process_limit;
#endif
    gauge->room = (1 - share) * gauge->rank_limit;
    gauge->pressure = share > 1 ? MEMORY_EXHAUSTED : share > TIGHT_SHARE ? MEMORY_TIGHT : MEMORY_AMPLE;
    gauge->next_look =
        now + larger(LOOK_SECONDS, share > TIGHT_SHARE ? (wall_seconds() - now) / LOOKING_SHARE : 0);
    return true;
}
