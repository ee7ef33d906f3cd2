/* Reduce() and the heuristic at the nodes of the tree. */
#include "heuristic.h"
#include "state.h"

/* The node's data: how it stood when each last ran, here or above. */
typedef struct {
    int32_t open_at_fixing, ones_at_fixing, open_at_heuristic, ones_at_heuristic;
} History;

#define CHANCE_AFTER_ONE 0.5 /* of the heuristic, when a column has been fixed to one */

static History history_of(const CoppiceNode *node)
{
    History history = {.open_at_fixing = INT32_MAX, .open_at_heuristic = INT32_MAX};
    if (node->data_size == sizeof history)
        memcpy(&history, node->data, sizeof history);
    return history;
}

static int *list_ones(const SppState *state, const CoppiceNode *node, int *count)
{
    int *ones = SPP_NEW(int, state->kept_count);
    *count = 0;
    for (int k = 0; k < state->kept_count; k++)
        if (node->lower[state->kept[k]] > 0)
            ones[(*count)++] = state->kept[k];
    return ones;
}

/* Does the row ask for a column of a clique? It is then one more row to partition. */
static bool asks_for_clique(const CoppiceModel *model, const CoppiceCut *row)
{
    const int *start = model->by_column.start, *rows = model->by_column.index;
    bool fits = row->upper == -1;
    for (int k = 0; k < row->length && fits; k++) {
        int column = row->columns[k];
        fits = row->values[k] == -1 && (k == 0 || row->columns[k - 1] < column);
        for (const int *other = row->columns; other < row->columns + k && fits; other++)
            fits = spp_lists_meet(rows + start[column], start[column + 1] - start[column],
                                  rows + start[*other], start[*other + 1] - start[*other]);
    }
    return fits;
}

static bool has_column_at_one(const CoppiceNode *node, const CoppiceCut *row)
{
    for (int k = 0; k < row->length; k++)
        if (node->lower[row->columns[k]] > 0)
            return true;
    return false;
}

/* `whole` says whether the matrix has all of the node's constraints. */
static SppMatrix node_matrix(CoppiceCall *call, const CoppiceNode *node, int one_count, const int *ones,
                             bool *whole)
{
    const CoppiceModel *model = coppice_call_model(call);
    int cuts = 0, count = 0;
    while (coppice_cut(call, cuts))
        cuts++;
    CoppiceCut *cliques = SPP_NEW(CoppiceCut, cuts);
    *whole = true;
    for (int k = 0; k < cuts; k++) {
        const CoppiceCut *row = coppice_cut(call, k);
        if (row->branching && !asks_for_clique(model, row))
            *whole = false;
        else if (row->branching && !has_column_at_one(node, row))
            cliques[count++] = *row;
    }
    SppSource source = {
        .count = node->open_count, .columns = node->open, .extra_count = count, .extra = cliques};
    SppMatrix matrix = spp_matrix_beside(model, source, one_count, ones);
    free(cliques);
    return matrix;
}

/* DUPC and SUMC exchange columns for others, which a row that the matrix lacks might forbid. */
CoppiceCode spp_fix(CoppiceCall *call, void *given, const CoppiceNode *node)
{
    SppState *state = given;
    if (state->settings.fixing == REDUCE_OFF)
        return COPPICE_OK;
    History history = history_of(node);
    int one_count, *ones = list_ones(state, node, &one_count);
    if (one_count > history.ones_at_fixing ||
        node->open_count < (1 - state->settings.fixing_share) * history.open_at_fixing) {
        bool whole;
        SppMatrix matrix = node_matrix(call, node, one_count, ones, &whole);
        SppReducer reducer = spp_reducer(call, &state->settings, state->settings.fixing);
        reducer.enabled[SPP_DUPC] &= whole && state->dominance;
        reducer.enabled[SPP_SUMC] &= whole && state->dominance && state->settings.fixing == REDUCE_MAXIMAL;
        spp_reduce(&matrix, &reducer);
        int fixed = spp_pass_fixings(call, &matrix);
        history.open_at_fixing = node->open_count - fixed;
        history.ones_at_fixing = one_count;
        for (int part = 0; part < matrix.part_count; part++)
            history.ones_at_fixing += matrix.parts[part].fate == PART_AT_ONE;
        coppice_set_node_data(call, &history, sizeof history);
        coppice_count(call, SPP_TREE_FIXINGS, fixed);
        coppice_add_work(call, matrix.work);
        spp_matrix_free(&matrix);
    }
    free(ones);
    return COPPICE_OK;
}

/* The node's LP solution and duals start the matrix's. */
static void take_lp_solution(SppMatrix *matrix, const CoppiceModel *model, const CoppiceNode *node)
{
    double *duals = SPP_NEW(double, matrix->rows), sign = model->sense == COPPICE_MAXIMIZE ? -1 : 1;
    for (int row = 0; row < matrix->rows; row++)
        duals[row] = matrix->row[row].origin < model->rows ? sign * node->duals[matrix->row[row].origin] : 0;
    spp_shift_costs(matrix, duals);
    free(duals);
    for (SppPart *part = matrix->parts; part < matrix->parts + matrix->part_count; part++) {
        part->value = node->values[part->origin];
        part->basic = part->value > SPP_TOLERANCE;
    }
}

static bool heuristic_is_due(CoppiceCall *call, const SppState *state, const CoppiceNode *node, int one_count)
{
    const SppSettings *settings = &state->settings;
    History history = history_of(node);
    if (fabs(coppice_cutoff(call) - node->objective) < settings->heuristic_gap * fabs(node->objective) ||
        (double)state->heuristic_work > settings->heuristic_effort * (double)coppice_work(call))
        return false;
    return node->open_count < (1 - settings->heuristic_share) * history.open_at_heuristic ||
           (one_count > history.ones_at_heuristic && coppice_random(call) < CHANCE_AFTER_ONE);
}

CoppiceCode spp_heuristic(CoppiceCall *call, void *given, const CoppiceNode *node)
{
    SppState *state = given;
    if (!state->settings.tree_heuristic)
        return COPPICE_OK;
    int one_count, *ones = list_ones(state, node, &one_count);
    if (heuristic_is_due(call, state, node, one_count)) {
        int64_t began = coppice_work(call);
        bool whole;
        SppMatrix matrix = node_matrix(call, node, one_count, ones, &whole);
        if (!matrix.infeasible && matrix.rows > 0) {
            take_lp_solution(&matrix, coppice_call_model(call), node);
            SppHeuristic heuristic = {call, &state->settings, &matrix, one_count, ones};
            if (!spp_find_solution(&heuristic))
                spp_find_first_solution(&heuristic);
        }
        History history = history_of(node);
        history.open_at_heuristic = node->open_count;
        history.ones_at_heuristic = one_count;
        coppice_set_node_data(call, &history, sizeof history);
        coppice_add_work(call, matrix.work);
        state->heuristic_work += coppice_work(call) - began;
        spp_matrix_free(&matrix);
    }
    free(ones);
    return COPPICE_OK;
}
