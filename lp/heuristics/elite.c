#include "lp/heuristics/elite.h"

#include <string.h>

bool elite_admit(Elite *elite, const Solution *solution, int columns)
{
    Solution *members = elite->members;
    int place = 0;
    for (; place < elite->count && members[place].objective <= solution->objective; place++)
        if (memcmp(members[place].values, solution->values, (size_t)columns * sizeof(double)) == 0)
            return false;
    if (place == ELITE_SIZE)
        return false;
    double *values = COPY(solution->values, columns);
    if (elite->count == ELITE_SIZE)
        free(members[--elite->count].values);
    memmove(members + place + 1, members + place, (size_t)(elite->count++ - place) * sizeof *members);
    members[place] = (Solution){.objective = solution->objective, .values = values};
    return true;
}

void elite_free(Elite *elite)
{
    while (elite->count > 0)
        free(elite->members[--elite->count].values);
}
