/* The master's part: the first Reduce() and the heuristic, whose results reach the solver as bounds, dropped
 * rows and equations between the model's own columns. */
#include <stdio.h>

#include "heuristic.h"
#include "relaxation.h"
#include "state.h"

enum { FLAG_BYTES = 2 };

SppMatrix spp_matrix_beside(const CoppiceModel *model, SppSource source, int one_count, const int *ones)
{
    bool *covered = SPP_NEW(bool, model->rows), clash = false;
    source.sign = model->sense == COPPICE_MAXIMIZE ? -1 : 1;
    source.offset = source.sign * model->constant;
    for (int k = 0; k < one_count; k++) {
        source.offset += source.sign * model->cost[ones[k]];
        FOR_MODEL_ROWS_OF (row, model, ones[k]) {
            clash |= covered[row];
            covered[row] = true;
        }
    }
    source.rows = model->rows;
    source.start = model->by_column.start;
    source.row_of = model->by_column.index;
    source.cost = model->cost;
    source.covered = covered;
    SppMatrix matrix = spp_matrix(&source);
    matrix.infeasible |= clash;
    free(covered);
    return matrix;
}

int spp_pass_fixings(CoppiceCall *call, const SppMatrix *matrix)
{
    int count = 0;
    if (matrix->infeasible)
        coppice_prune(call);
    for (const SppPart *part = matrix->parts;
         !matrix->infeasible && part < matrix->parts + matrix->part_count; part++)
        if (part->fate != PART_OPEN) {
            coppice_tighten(call, part->origin, part->fate == PART_AT_ONE, part->fate == PART_AT_ONE);
            count++;
        }
    return count;
}

static void take_model(CoppiceCall *call, SppState *state)
{
    const CoppiceModel *model = coppice_call_model(call);
    int *open = SPP_NEW(int, model->columns), count = 0;
    free(state->kept);
    state->kept = SPP_NEW(int, model->columns);
    state->kept_count = 0;
    for (int column = 0; column < model->columns; column++)
        if (model->lower[column] > 0) {
            state->kept[state->kept_count++] = column;
            coppice_tighten(call, column, 1, 1);
        } else if (model->upper[column] >= 1 - SPP_TOLERANCE) {
            open[count++] = column;
        }
    spp_matrix_free(&state->matrix);
    state->matrix =
        spp_matrix_beside(model, (SppSource){.count = count, .columns = open, .dominance = state->dominance},
                          state->kept_count, state->kept);
    free(open);
    for (int row = 0; row < model->rows; row++)
        if (model->by_row.start[row] == model->by_row.start[row + 1]) {
            coppice_print(call, "No column covers row %d (%s), counting from 1.", row + 1,
                          coppice_call_row_name(call, row));
            break;
        }
}

CoppiceCode spp_preprocess(CoppiceCall *call, void *given)
{
    static const char *const names[SPP_REDUCTIONS] = {"dupc_columns", "sumc_columns",  "clext_columns",
                                                      "domr_columns", "singl_columns", "dtwo_columns"};
    SppState *state = given ? given : SPP_NEW(SppState, 1);
    if (!given)
        coppice_set_state(call, state);
    if (!spp_check_form(call))
        return COPPICE_BAD_INPUT;
    state->settings = spp_read_settings(call);
    state->dominance = coppice_dual_reductions(call);
    state->settings.dupc &= state->dominance;
    state->settings.sumc = state->dominance ? state->settings.sumc : SUMC_OFF;
    take_model(call, state);
    SppReducer reducer = spp_reducer(call, &state->settings, state->settings.reduce);
    spp_reduce(&state->matrix, &reducer);
    state->wide = spp_is_wide(&state->matrix);
    coppice_set_json_number(call, "reduced_columns", state->matrix.columns);
    coppice_set_json_number(call, "reduced_rows", state->matrix.rows);
    for (int reduction = 0; reduction < SPP_REDUCTIONS; reduction++)
        coppice_set_json_number(call, names[reduction], (double)reducer.removed[reduction]);
    return COPPICE_OK;
}

/* The solver keeps the parts of a merged column, and an equation ties each to the first. */
static void pass_rows(CoppiceCall *call, const SppMatrix *matrix)
{
    for (int row = 0, kept = 0; row < coppice_call_model(call)->rows; row++)
        if (kept < matrix->rows && matrix->row[kept].origin == row)
            kept++;
        else
            coppice_drop_row(call, row);
    for (int column = 0; column < matrix->columns; column++) {
        const SppPart *first = spp_first_part(matrix, column);
        for (int part = first->next; part >= 0; part = matrix->parts[part].next)
            coppice_add_cut(call, COPPICE_GLOBAL, 0, 0, 2, (int[]){first->origin, matrix->parts[part].origin},
                            (double[]){1, -1});
    }
}

/* On a matrix that is not wide, the first LP is the dear part, and the root would solve it again. */
CoppiceCode spp_upper_bound(CoppiceCall *call, void *given)
{
    SppState *state = given;
    SppMatrix *matrix = &state->matrix;
    SppHeuristic heuristic = {call, &state->settings, matrix, state->kept_count, state->kept};
    if (state->settings.heuristic == HEURISTIC_ON ||
        (state->settings.heuristic == HEURISTIC_AUTO && state->wide))
        spp_bound_and_reduce(&heuristic);
    spp_submit_remains(&heuristic);
    spp_compress(matrix);
    coppice_add_work(call, matrix->work);
    coppice_set_json_number(call, "searched_columns", matrix->infeasible ? 0 : matrix->columns);
    coppice_set_json_number(call, "searched_rows", matrix->infeasible ? 0 : matrix->rows);
    spp_pass_fixings(call, matrix);
    if (!matrix->infeasible)
        pass_rows(call, matrix);
    return COPPICE_OK;
}

/* Two flags, and a bit for each column that may be at one. */
CoppiceCode spp_pack(CoppiceCall *call, void *given)
{
    SppState *state = given;
    size_t size = ((size_t)coppice_call_model(call)->columns + 7) / 8;
    uint8_t *kept = SPP_NEW(uint8_t, size);
    for (int k = 0; k < state->kept_count; k++)
        kept[state->kept[k] / 8] |= 1 << state->kept[k] % 8;
    for (const SppPart *part = state->matrix.parts; part < state->matrix.parts + state->matrix.part_count;
         part++)
        kept[part->origin / 8] |= (part->fate != PART_AT_ZERO) << part->origin % 8;
    coppice_pack(call, (uint8_t[FLAG_BYTES]){state->dominance, state->wide}, FLAG_BYTES);
    coppice_pack(call, kept, size);
    free(kept);
    spp_matrix_free(&state->matrix);
    state->matrix = (SppMatrix){0};
    return COPPICE_OK;
}

CoppiceCode spp_unpack(CoppiceCall *call, const void *data, size_t size, void **made)
{
    int columns = coppice_call_model(call)->columns;
    if (size != FLAG_BYTES + ((size_t)columns + 7) / 8)
        return coppice_fail(call, COPPICE_FAILED, "the packed data do not fit the model");
    const uint8_t *bytes = data;
    SppState *state = *made = SPP_NEW(SppState, 1);
    state->settings = spp_read_settings(call);
    state->dominance = bytes[0];
    state->wide = bytes[1];
    state->kept = SPP_NEW(int, columns);
    for (int column = 0; column < columns; column++)
        if (bytes[FLAG_BYTES + column / 8] >> column % 8 & 1)
            state->kept[state->kept_count++] = column;
    return COPPICE_OK;
}

CoppiceCode spp_print_solution(CoppiceCall *call, void *state, const double *values)
{
    enum { WIDTH = 80 };
    (void)state;
    const CoppiceModel *model = coppice_call_model(call);
    char line[2 * WIDTH];
    int used = 0;
    coppice_print(call, "The partition has these columns, counting from 1:");
    for (int column = 0; column < model->columns; column++) {
        if (values[column] > 0.5)
            used += snprintf(line + used, sizeof line - (size_t)used, " %d", column + 1);
        if (used > WIDTH || (used > 0 && column + 1 == model->columns)) {
            coppice_print(call, " %s", line);
            used = 0;
        }
    }
    return COPPICE_OK;
}
