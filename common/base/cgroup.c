#include "common/base/cgroup.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/numerics.h"

double read_number_field(const char *folder, const char *name, int field)
{
    char path[PATH_MAX + 32], line[64];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return 0;
    char *text = fgets(line, sizeof line, file);
    fclose(file);
    for (; text && field > 0; field--)
        text = strchr(text + 1, ' ');
    return text ? (double)strtoll(text, NULL, 10) : 0;
}

/* A line is ID:CONTROLLERS:GROUP, with no controllers in version 2. */
static double membership_limit(char *line, const char *root, const char *controller, CgroupLimit *limit)
{
    strsep(&line, ":");
    const char *controllers = strsep(&line, ":");
    if (!line || (*controllers && !strstr(controllers, controller)))
        return INFINITY;
    char *group = strsep(&line, "\n");
    double least = INFINITY;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        char folder[PATH_MAX];
        *end = '\0';
        snprintf(folder, sizeof folder, "%s/%s%s", root, controllers, group);
        least = smaller(least, limit(folder, !*controllers));
    }
    return least;
}

double cgroup_least(const char *membership_path, const char *root, const char *controller, CgroupLimit *limit)
{
    double least = INFINITY;
    FILE *file = fopen(membership_path, "re");
    if (!file)
        return least;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);)
        least = smaller(least, membership_limit(line, root, controller, limit));
    fclose(file);
    return least;
}
