#include "common/transport/recovery.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_set(const char *variable)
{
    const char *value = getenv(variable);
    return value && strcmp(value, "0") != 0 && strcmp(value, "false") != 0;
}

bool ranks_outlive_each_other(void)
{
    return is_set("OMPI_MCA_orte_enable_recovery") || is_set("OMPI_MCA_mpi_ft_enable");
}

static bool environment_has(long process, const char *name, const char *value)
{
    char path[64], *entry = NULL;
    snprintf(path, sizeof path, "/proc/%ld/environ", process);
    FILE *file = fopen(path, "re");
    size_t room = 0, length = strlen(name);
    bool found = false;
    while (file && !found && getdelim(&entry, &room, '\0', file) > 0)
        found = strncmp(entry, name, length) == 0 && entry[length] == '=' &&
                strcmp(entry + length + 1, value) == 0;
    if (file)
        fclose(file);
    free(entry);
    return found;
}

void end_straggler(int rank)
{
    const char *job = getenv("PMIX_NAMESPACE");
    char path[64], number[16], *word = NULL;
    snprintf(path, sizeof path, "/proc/%1$ld/task/%1$ld/children", (long)getppid());
    snprintf(number, sizeof number, "%d", rank);
    FILE *siblings = job ? fopen(path, "re") : NULL;
    if (!siblings)
        return;
    for (size_t room = 0; getdelim(&word, &room, ' ', siblings) > 0;) {
        long process = strtol(word, NULL, 10);
        if (process > 0 && environment_has(process, "PMIX_NAMESPACE", job) &&
            environment_has(process, "PMIX_RANK", number))
            kill((pid_t)process, SIGKILL);
    }
    free(word);
    fclose(siblings);
}
