/* The limits that control groups, of version 1 or 2, put on a process. */
#pragma once

#include <stdbool.h>

#define OWN_CGROUPS "/proc/self/cgroup"
#define CGROUP_ROOT "/sys/fs/cgroup"

/* The limit that the group in this folder sets by itself, or INFINITY. */
typedef double CgroupLimit(const char *folder, bool version_2);

/* The least limit of the controller's groups that the membership file lists, and of those above them, in the
 * hierarchy mounted at `root`. INFINITY if none has one. */
double cgroup_least(const char *membership_path, const char *root, const char *controller,
                    CgroupLimit *limit);
/* The whole number in this field of a file's first line, or 0. */
double read_number_field(const char *folder, const char *name, int field);
