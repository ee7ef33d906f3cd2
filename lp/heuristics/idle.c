/* A worker with no subtree runs heuristics, from the root's LP solution or from that of a random shallow
 * node. */
#include "lp/heuristics/heuristic.h"

enum { MOST_RANDOM_BRANCHINGS = 4 };

static bool branch_at_random(Search *search)
{
    int column = search->fractional.items[random_between(&search->random, 0, search->fractional.count - 1)];
    double value = search->values[column];
    bool down = random_unit(&search->random) > value - floor(value);
    domain_push_level(search->domain);
    domain_tighten(search->domain, (BoundChange){column, down, down ? floor(value) : ceil(value)},
                   BY_DECISION);
    return search_solve_relaxation(search);
}

bool run_idle_heuristics(Search *search)
{
    Heuristics *heuristics = search->heuristics;
    if (!search->options->heuristics || !has_idle_patience(search))
        return false;
    search->statistics->counters[IDLE_TURNS]++;
    search_abandon(search);
    relaxation_restore(&search->relaxation, NULL);
    int branchings = heuristics->root.values ? random_between(&search->random, 0, MOST_RANDOM_BRANCHINGS) : 0;
    const int64_t work = search_work(search);
    bool fractional = search_solve_relaxation(search);
    heuristics->root_is_barren = !fractional && !poll_says_stop(search->poll);
    for (; fractional && branchings > 0; branchings--)
        fractional = branch_at_random(search);
    if (heuristics->root.values)
        book_idle_work(search, (double)(search_work(search) - work));
    if (fractional)
        run_heuristics(search, WHILE_IDLE);
    domain_backtrack(search->domain, 0);
    return true;
}
