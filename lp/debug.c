#include "lp/debug.h"

#include <stdio.h>

struct DebugSolution {
    double *values; /* in the searched model's space */
    double objective;
    PathChanges changes;
};

DebugSolution *debug_solution_create(const Problem *problem)
{
    if (!problem->debug_solution)
        return NULL;
    DebugSolution *debug = NEW(DebugSolution, 1);
    debug->values = NEW(double, problem->model->columns);
    problem_project(problem, problem->debug_solution, debug->values);
    debug->objective = model_objective(problem->original, problem->debug_solution);
    return debug;
}

void debug_solution_free(DebugSolution *debug)
{
    if (!debug)
        return;
    free(debug->values);
    array_free(&debug->changes);
    free(debug);
}

static bool is_removed_by(const DebugSolution *debug, BoundChange bound)
{
    double value = debug->values[bound.column];
    return bound.upper ? clearly_exceeds(value, bound.value) : clearly_exceeds(bound.value, value);
}

static bool is_watching(const Search *search)
{
    return search->debug && !search->halted && search->debug->objective <= search->incumbent.cutoff;
}

static bool is_removed_by_cut(const DebugSolution *debug, const Cut *cut)
{
    return clearly_exceeds(sparse_dot(cut->entries, debug->values) / cut->norm, cut->rhs / cut->norm);
}

static bool branching_rows_admit(const Search *search, const Ancestor *ancestor)
{
    Annex annex = {0};
    bool admit = true;
    ancestor_unpack_annex(ancestor, search->model->columns, &annex);
    for (int k = 0; k < annex.rows.count; k++)
        admit &= !is_removed_by_cut(search->debug, annex.rows.items[k]);
    annex_free(&annex);
    return admit;
}

/* Looks at the decisions down to that depth. */
static bool path_admits(Search *search, const Node *node, int depth)
{
    DebugSolution *debug = search->debug;
    if (node->decision.column >= 0 && ancestor_depth(node->parent) < depth &&
        is_removed_by(debug, node->decision))
        return false;
    for (const Ancestor *ancestor = node->parent; ancestor; ancestor = ancestor->parent) {
        if (ancestor->depth <= depth && !branching_rows_admit(search, ancestor))
            return false;
        ancestor_unpack(ancestor, search->model->columns, &debug->changes);
        for (int k = 0; ancestor->depth <= depth && k < debug->changes.count; k++)
            if (debug->changes.items[k].is_decision && is_removed_by(debug, debug->changes.items[k].change))
                return false;
    }
    return true;
}

static bool is_below(Search *search, const Node *node)
{
    return path_admits(search, node, ancestor_depth(node->parent) + 1);
}

static void accuse(Search *search, const char *step)
{
    Error text;
    snprintf(text.message, sizeof text.message, "%s removes the debug solution, at depth %d", step,
             search->domain->level);
    search_give_up(search, text.message);
}

void debug_check_pruning(Search *search, const char *step)
{
    if (is_watching(search) && is_below(search, search->node))
        accuse(search, step);
}

void debug_check_node(Search *search, const char *step)
{
    if (!is_watching(search) || !is_below(search, search->node))
        return;
    const Domain *domain = search->domain;
    for (int k = 0; k < domain->trail.count; k++) {
        if (is_removed_by(search->debug, domain->trail.items[k].change)) {
            accuse(search, domain->trail.items[k].reason.kind == REASON_LEARNED
                               ? component_descriptions[CONFLICTS].name
                               : step);
            return;
        }
    }
    bool removed = domain->infeasible || clearly_exceeds(search->node->bound, search->debug->objective);
    for (int column = 0; column < search->model->columns && !removed; column++)
        removed = is_removed_by(search->debug, (BoundChange){column, false, domain->lower[column]}) ||
                  is_removed_by(search->debug, (BoundChange){column, true, domain->upper[column]});
    if (removed)
        accuse(search, step);
}

void debug_check_cut(Search *search, const Cut *cut)
{
    if (is_watching(search) && is_removed_by_cut(search->debug, cut) &&
        (!search->node || path_admits(search, search->node, cut->scope)))
        accuse(search, component_descriptions[cut->source].name);
}

static bool keeps_solution(Search *search, const Node *node)
{
    return is_below(search, node) && !clearly_exceeds(node->bound, search->debug->objective);
}

void debug_check_children(Search *search, const char *step)
{
    if (!is_watching(search) || !is_below(search, search->node))
        return;
    const NodeQueue *queue = &search->queue;
    for (int slot = 0; slot < queue_slot_count(queue); slot++)
        if (queue_slot(queue, slot) && keeps_solution(search, queue_slot(queue, slot)))
            return;
    accuse(search, step);
}
