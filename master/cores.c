#include "master/cores.h"

#include <sched.h>
#include <unistd.h>

#include "common/base/cgroup.h"
#include "common/base/numerics.h"

/* Where there is no quota, version 2 says "max" and version 1 says -1. */
static double group_quota(const char *folder, bool version_2)
{
    double quota = read_number_field(folder, version_2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
    if (quota <= 0)
        return INFINITY;
    return quota / read_number_field(folder, version_2 ? "cpu.max" : "cpu.cfs_period_us", version_2);
}

double cgroup_quota(const char *membership_path, const char *root)
{
    return cgroup_least(membership_path, root, "cpu", group_quota);
}

int usable_cores(void)
{
    cpu_set_t mask;
    long cores =
        sched_getaffinity(0, sizeof mask, &mask) == 0 ? CPU_COUNT(&mask) : sysconf(_SC_NPROCESSORS_ONLN);
    return (int)larger(1, smaller((double)cores, ceil(cgroup_quota(OWN_CGROUPS, CGROUP_ROOT))));
}
