/* The depth-first search. A branching leaves the parent's tableau on the stack for the second child, and goes
 * on with a copy. */
#include "lp/engine/dense/state.h"

/* A node may take this many iterations, and more for each row and column. */
#define BASE_ITERATIONS 200
#define ITERATIONS_PER_LINE 4
#define BATCH_ITERATIONS 16    /* between chances to pause within a node */
#define BRANCHING_LENIENCY 1e3 /* on drift, where it decides no more than a branching */
#define MAX_TRAIL 100000       /* ends a dive on unbounded integers */

typedef enum { VERDICT_OPTIMAL, VERDICT_PRUNED, VERDICT_SUSPECT, VERDICT_PAUSED } Verdict;

static bool prunes(const Kernel *kernel, double bound)
{
    return bound > kernel->cutoff || bound == INFINITY;
}

static void count_node(Kernel *kernel, const Branch *branch)
{
    kernel->statistics->counters[KERNEL_NODES]++;
    kernel->statistics->nodes_by_depth[true][bin_of_depth(branch->depth)]++;
}

static void allow_iterations(Kernel *kernel)
{
    kernel->iterations_left =
        BASE_ITERATIONS + ITERATIONS_PER_LINE * (kernel->tableau.rows + kernel->tableau.columns);
}

/* Solves the current node's LP, and checks the result. `objective` is what the simplex method reached. */
static Verdict solve_and_check(Kernel *kernel, double *objective)
{
    Tableau *tableau = &kernel->tableau;
    for (double limit = kernel->cutoff;;) {
        Step step;
        SimplexStatus status = dual_simplex(kernel, tableau, limit, BATCH_ITERATIONS, &step);
        if (status == SIMPLEX_UNFINISHED) {
            kernel->iterations_left -= BATCH_ITERATIONS;
            if (kernel->iterations_left < 0)
                return VERDICT_SUSPECT;
            if (kernel->work > kernel->pause_work)
                return VERDICT_PAUSED;
            continue;
        }
        bool optimal = status == SIMPLEX_OPTIMAL;
        *objective = tableau->objective + (optimal ? 0 : step.gain);
        kernel->proved = optimal ? proved_bound(kernel, tableau) : proved_bound_after(kernel, tableau, &step);
        if (prunes(kernel, kernel->proved))
            return VERDICT_PRUNED;
        kernel->bound = larger(kernel->bound, kernel->proved);
        if (has_drifted(*objective, kernel->proved, *objective > kernel->cutoff ? 1 : BRANCHING_LENIENCY))
            return VERDICT_SUSPECT;
        if (optimal)
            return VERDICT_OPTIMAL;
        limit = INFINITY; /* the step passed the cutoff by less than the proof can tell */
    }
}

/* Tightens the nonbasic integers by the reduced costs of the last proof, and drops the fixed columns. */
static void fix_by_reduced_costs(Kernel *kernel)
{
    const Subproblem *problem = &kernel->problem;
    Tableau *tableau = &kernel->tableau;
    double gap = kernel->cutoff - kernel->proved + EPSILON * problem->cost_unit;
    double least_cost = NEGLIGIBLE_COST * problem->cost_unit;
    int count = kernel->loops->find_settled(tableau, gap, kernel->passed);
    kernel->work += 10 + tableau->columns / 4 + 5 * count;
    while (count > 0) {
        int column = kernel->passed[--count], variable = tableau->nonbasic[column];
        if (variable >= problem->columns)
            continue;
        double direction = tableau->direction[column], cost = kernel->reduced_costs[variable] * direction;
        double range = problem->upper[variable] - problem->lower[variable];
        if (cost > least_cost && problem->integer[variable]) {
            double steps = floor(gap / cost + EPSILON);
            if (steps < smaller(range, MAX_STEPS)) {
                change_bound(kernel, variable, direction > 0, tableau->position[column] + direction * steps,
                             false);
                range = steps;
            }
        }
        tableau->range[column] = range;
        if (range == 0)
            tableau_drop_column(kernel, tableau, column);
    }
}

static void enter(Kernel *kernel, const Branch *branch, bool is_decision)
{
    change_bound(kernel, branch->column, !branch->up, branch->value, is_decision);
    tableau_read_bounds(&kernel->tableau, &kernel->problem, branch->row);
    kernel->tableau.fresh = false;
    kernel->branch = *branch;
    kernel->bound = branch->bound;
    kernel->state = NODE_UNSOLVED;
}

/* Does the child's first dual step prune it? That takes neither a copy nor a pivot. */
static bool falls_at_once(Kernel *kernel, const Branch *child)
{
    const Tableau *tableau = &kernel->tableau;
    double allowance = kernel->cutoff - tableau->objective;
    Step step;
    ratio_test(kernel, tableau, child->row, child->value - tableau->value[child->row], allowance, &step);
    if (step.entering >= 0 && step.gain <= allowance)
        return false;
    change_bound(kernel, child->column, !child->up, child->value, true);
    bool pruned = prunes(kernel, proved_bound_after(kernel, tableau, &step));
    undo_changes(kernel, kernel->trail.count - 1);
    if (pruned) {
        observe_gain(kernel, child, tableau->objective + step.gain);
        count_node(kernel, child);
    }
    return pruned;
}

static void branch(Kernel *kernel, BranchChoice choice)
{
    Tableau *tableau = &kernel->tableau;
    Branch first = child_of(kernel, choice.row, choice.up_first),
           second = child_of(kernel, choice.row, !choice.up_first);
    if (choice.one_sided && falls_at_once(kernel, &second)) {
        enter(kernel, &first, false);
        return;
    }
    if (!has_room_for_copy(kernel)) {
        doubt_node(kernel, &second);
    } else {
        array_push(&kernel->siblings, (Sibling){*tableau, second, kernel->trail.count});
        tableau_copy(kernel, tableau, tableau);
    }
    enter(kernel, &first, true);
}

/* Acts on a solved node. Returns false if its point is integral but in doubt. */
static bool branch_or_propose(Kernel *kernel)
{
    fix_by_reduced_costs(kernel);
    drop_idle_rows(kernel, &kernel->tableau);
    BranchChoice choice = choose_branching(kernel);
    if (choice.row >= 0) {
        branch(kernel, choice);
        return true;
    }
    if (!write_candidate(kernel))
        return false;
    kernel->state = NODE_AWAITS_JUDGEMENT;
    return true;
}

static void begin_node(Kernel *kernel)
{
    count_node(kernel, &kernel->branch);
    kernel->work += 50;
    kernel->stalled = 0;
    allow_iterations(kernel);
    kernel->state = propagate(kernel) ? NODE_SOLVING : NODE_NONE;
}

static void solve_node(Kernel *kernel)
{
    double objective;
    Verdict verdict = solve_and_check(kernel, &objective);
    if (verdict == VERDICT_PAUSED)
        return;
    if (verdict != VERDICT_SUSPECT && kernel->branch.distance > 0) {
        observe_gain(kernel, &kernel->branch, objective);
        kernel->branch.distance = 0;
    }
    if (verdict == VERDICT_PRUNED) {
        kernel->state = NODE_NONE;
        return;
    }
    if (verdict == VERDICT_OPTIMAL && kernel->trail.count < MAX_TRAIL && branch_or_propose(kernel))
        return;
    if (!kernel->tableau.fresh && tableau_refresh(kernel, &kernel->tableau)) {
        allow_iterations(kernel);
        return;
    }
    doubt_node(kernel, NULL);
    kernel->state = NODE_NONE;
}

static void backtrack(Kernel *kernel)
{
    const Sibling *sibling = &kernel->siblings.items[--kernel->siblings.count];
    undo_changes(kernel, sibling->trail_count);
    kernel->tableau = sibling->tableau;
    kernel->is_wary = false;
    enter(kernel, &sibling->branch, true);
}

KernelEvent kernel_search(Kernel *kernel, double cutoff, int64_t work)
{
    kernel->pause_work = work < INT64_MAX - kernel->work ? kernel->work + work : INT64_MAX;
    kernel->cutoff = cutoff;
    for (;;) {
        if (kernel->state == NODE_AWAITS_JUDGEMENT)
            return KERNEL_CANDIDATE;
        if (kernel->state == NODE_NONE && kernel->siblings.count == 0)
            return KERNEL_FINISHED;
        if (kernel->state == NODE_NONE)
            backtrack(kernel);
        if (prunes(kernel, kernel->bound))
            kernel->state = NODE_NONE;
        else if (kernel->work > kernel->pause_work)
            return KERNEL_PAUSED;
        if (kernel->state == NODE_UNSOLVED)
            begin_node(kernel);
        if (kernel->state == NODE_SOLVING)
            solve_node(kernel);
    }
}

void kernel_judge_candidate(Kernel *kernel, bool settles_node)
{
    if (!settles_node)
        doubt_node(kernel, NULL);
    kernel->state = NODE_NONE;
}
