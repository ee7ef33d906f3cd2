/* The choice of a column to branch on. A child's gain is estimated as the penalty of its first pivot, which
 * the tableau shows for all rows at once, plus its pseudocost. A column with no pseudocost yet is tried out,
 * and in a wary dive so are the best columns of a node that is far from being pruned. */
#include "lp/engine/dense/state.h"

#define MEMORY 64          /* observations that a pseudocost is the mean of, at most */
#define LEAST_GAIN 1e-6    /* times the cost unit; keeps a product of gains from vanishing */
#define PRUNED_GAIN 2      /* a pruned child counts as gaining this many times the gap, and none as more */
#define LARGER_WEIGHT 0.05 /* of the larger gain, in the smaller factor of a score */
#define MAX_TRIALS 8       /* of the best columns at a node, that may be tried out */
#define TRIAL_ITERATIONS 20
#define ESTIMATE_WEIGHT 0.5 /* of the estimate, beside the result of a trial */
#define TALL_SUBTREE 8      /* branchings, as good as the best at hand, that it takes to close the gap */

/* Gains grow more slowly than the distance that a column is moved. This equals the distance at one half, so
 * that the pseudocosts stay comparable with those of the other engine. */
static double effective_distance(double distance)
{
    return sqrt(distance / 2);
}

void load_estimates(Kernel *kernel, const KernelTask *task)
{
    for (int column = 0; column < kernel->problem.columns; column++) {
        int original = kernel->problem.original[column];
        for (int way = 0; way < 2; way++)
            kernel->estimates[column][way] =
                (Estimate){.unit_gain = task->unit_gain[way][original],
                           .weight = smaller(task->observations[way][original], MEMORY)};
    }
}

void observe_gain(Kernel *kernel, const Branch *branch, double objective)
{
    double gain = objective > kernel->cutoff ? PRUNED_GAIN * (kernel->cutoff - branch->parent_objective)
                                             : objective - branch->parent_objective;
    if (!isfinite(gain))
        return;
    gain = larger(gain, 0) / effective_distance(branch->distance);
    Estimate *estimate = &kernel->estimates[branch->column][branch->up];
    estimate->weight = smaller(estimate->weight + 1, MEMORY);
    estimate->unit_gain += (gain - estimate->unit_gain) / estimate->weight;
    estimate->new_gain += gain;
    estimate->new_count++;
}

void collect_observations(Kernel *kernel)
{
    for (int column = 0; column < kernel->problem.columns; column++) {
        Estimate *ways = kernel->estimates[column];
        if (ways[0].new_count + ways[1].new_count == 0)
            continue;
        PseudocostEntry entry = {.column = kernel->problem.original[column]};
        for (int way = 0; way < 2; way++) {
            entry.way[way] = (BranchHistory){.count = ways[way].new_count, .gain = ways[way].new_gain};
            ways[way].new_count = ways[way].new_gain = 0;
        }
        array_push(&kernel->learnt, entry);
    }
}

void kernel_take_pseudocosts(Kernel *kernel, PseudocostEntries *entries)
{
    collect_observations(kernel);
    for (int k = 0; k < kernel->learnt.count; k++)
        array_push(entries, kernel->learnt.items[k]);
    kernel->learnt.count = 0;
}

Branch child_of(const Kernel *kernel, int row, bool up)
{
    const Tableau *tableau = &kernel->tableau;
    double value = floor(tableau->value[row]) + up;
    return (Branch){.row = row,
                    .column = tableau->basic[row],
                    .depth = kernel->branch.depth + 1,
                    .up = up,
                    .value = value,
                    .bound = kernel->bound,
                    .parent_objective = tableau->objective,
                    .distance = fabs(value - tableau->value[row])};
}

static double score_of(const double gain[2], double gap)
{
    double less = smaller(smaller(gain[0], gain[1]), PRUNED_GAIN * gap);
    double more = smaller(larger(gain[0], gain[1]), PRUNED_GAIN * gap);
    return (less + LARGER_WEIGHT * more) * more;
}

/* Returns how many rows are fractional. */
static int list_contenders(Kernel *kernel, double gap)
{
    const Subproblem *problem = &kernel->problem;
    const Tableau *tableau = &kernel->tableau;
    int *rows = kernel->passed;
    int found = kernel->loops->find_fractional(tableau, kernel->options->integrality_tolerance, rows),
        count = 0;
    double least = LEAST_GAIN * problem->cost_unit;
    for (int k = 0; k < found; k++) {
        int row = rows[k], column = tableau->basic[row];
        double value = tableau->value[row];
        if (!problem->integer[column] || value < problem->lower[column] || value > problem->upper[column] ||
            fabs(value) > HUGE_VALUE)
            continue;
        Contender *contender = &kernel->contenders[count++];
        double distance[2] = {value - floor(value), ceil(value) - value};
        contender->row = row;
        contender->penalty[0] = distance[0] / kernel->fall[row];
        contender->penalty[1] = distance[1] / kernel->rise[row];
        for (int way = 0; way < 2; way++)
            contender->gain[way] =
                contender->penalty[way] +
                effective_distance(distance[way]) * larger(kernel->estimates[column][way].unit_gain, least);
        contender->score = score_of(contender->gain, gap);
    }
    kernel->work += 15 + tableau->rows / 4 + 2 * found + 6 * count;
    return count;
}

/* Takes a few pivots in a child, on a copy of the tableau, and returns what they gain. */
static double try_child(Kernel *kernel, int row, bool up)
{
    Branch child = child_of(kernel, row, up);
    Tableau copy;
    tableau_copy(kernel, &copy, &kernel->tableau);
    change_bound(kernel, child.column, !up, child.value, true);
    tableau_read_bounds(&copy, &kernel->problem, row);
    Step step;
    bool blocked = dual_simplex(kernel, &copy, kernel->cutoff, TRIAL_ITERATIONS, &step) == SIMPLEX_BLOCKED;
    undo_changes(kernel, kernel->trail.count - 1);
    double objective = copy.objective + (blocked ? step.gain : 0);
    observe_gain(kernel, &child, objective);
    return larger(objective - child.parent_objective, 0);
}

static void move_best_to_front(Contender *contenders, int count)
{
    int best = 0;
    double most = contenders[0].score;
    for (int k = 1; k < count; k++) {
        best = contenders[k].score > most ? k : best;
        most = larger(contenders[k].score, most);
    }
    Contender first = contenders[0];
    contenders[0] = contenders[best];
    contenders[best] = first;
}

static bool is_untried(const Kernel *kernel, const Contender *contender)
{
    const Estimate *ways = kernel->estimates[kernel->tableau.basic[contender->row]];
    return ways[0].weight < 1 || ways[1].weight < 1;
}

static void try_doubtful_columns(Kernel *kernel, int count, double gap)
{
    bool doubts_all = false;
    if (kernel->is_wary) {
        move_best_to_front(kernel->contenders, count);
        doubts_all = gap > TALL_SUBTREE * sqrt(kernel->contenders[0].score);
    }
    bool any = doubts_all;
    for (int k = 0; k < count; k++)
        any |= is_untried(kernel, &kernel->contenders[k]);
    for (int k = 0; any && k < count && k < MAX_TRIALS; k++) {
        Contender *contender = &kernel->contenders[k];
        move_best_to_front(contender, count - k);
        if (!doubts_all && !is_untried(kernel, contender))
            continue;
        for (int way = 0; way < 2; way++)
            contender->gain[way] =
                try_child(kernel, contender->row, way) + ESTIMATE_WEIGHT * contender->gain[way];
        contender->score = score_of(contender->gain, gap);
    }
}

BranchChoice choose_branching(Kernel *kernel)
{
    Tableau *tableau = &kernel->tableau;
    double gap = larger(kernel->cutoff - tableau->objective, LEAST_GAIN * kernel->problem.cost_unit);
    tableau_survey(kernel, tableau);
    int count = list_contenders(kernel, gap);
    if (count == 0)
        return (BranchChoice){.row = -1};
    if (count > 1 && has_room_for_copy(kernel))
        try_doubtful_columns(kernel, count, gap);
    const Contender *best = kernel->contenders;
    move_best_to_front(kernel->contenders, count);
    bool one_sided = larger(best->penalty[0], best->penalty[1]) >= gap;
    const double *costs = one_sided ? best->penalty : best->gain;
    return (BranchChoice){best->row, costs[1] < costs[0], one_sided};
}
