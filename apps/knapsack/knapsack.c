/* Between a knapsack and its model. */
#include "knapsack.h"

#include <math.h>
#include <stdlib.h>

void knapsack_clear(Knapsack *knapsack)
{
    free(knapsack->profit);
    free(knapsack->weight);
    free(knapsack->capacity);
    free(knapsack->numbers);
    *knapsack = (Knapsack){0};
}

double size_of_choice(const Knapsack *knapsack, const double *values)
{
    double size = 0;
    for (int item = 0; item < knapsack->items; item++)
        size += values[item];
    return size;
}

CoppiceCode knapsack_formulate(CoppiceCall *call, const Knapsack *knapsack, Coppice *model)
{
    int *items = NEW(int, knapsack->items);
    double *weights = NEW(double, knapsack->items);
    CoppiceCode code = coppice_set_objective(model, COPPICE_MAXIMIZE, 0);
    for (int item = 0; code == COPPICE_OK && item < knapsack->items; item++) {
        items[item] = item;
        code = coppice_add_column(model, NULL, knapsack->profit[item], 0, 1, true);
    }
    for (int resource = 0; code == COPPICE_OK && resource < knapsack->resources; resource++) {
        for (int item = 0; item < knapsack->items; item++)
            weights[item] = weights_of(knapsack, item)[resource];
        code = coppice_add_row(model, NULL, -INFINITY, knapsack->capacity[resource], knapsack->items, items,
                               weights);
    }
    free(items);
    free(weights);
    return code == COPPICE_OK ? code : coppice_fail(call, code, "%s", coppice_error(model));
}

static bool is_knapsack(const CoppiceModel *model)
{
    bool sound = model->sense == COPPICE_MAXIMIZE && model->constant == 0 && model->entity_count == 0;
    for (int column = 0; column < model->columns; column++)
        sound &= model->integer[column] && model->lower[column] == 0 && model->upper[column] == 1 &&
                 model->cost[column] >= 0;
    for (int row = 0; row < model->rows; row++)
        sound &= model->row_lower[row] <= 0 && model->row_upper[row] >= 0 && isfinite(model->row_upper[row]);
    for (int k = 0; k < model->by_row.start[model->rows]; k++)
        sound &= model->by_row.value[k] >= 0;
    return sound;
}

CoppiceCode knapsack_from_model(CoppiceCall *call, Knapsack *knapsack)
{
    const CoppiceModel *model = coppice_call_model(call);
    if (!is_knapsack(model))
        return coppice_fail(call, COPPICE_BAD_INPUT,
                            "the model is no knapsack: it must maximise over binary columns, with only upper "
                            "sides to its rows, and no negative number");
    size_t resources = (size_t)model->rows;
    *knapsack = (Knapsack){.items = model->columns,
                           .resources = model->rows,
                           .profit = NEW(double, model->columns),
                           .weight = NEW(double, resources *(size_t)model->columns),
                           .capacity = NEW(double, resources),
                           .numbers = NEW(int, model->columns)};
    const CoppiceMatrix *matrix = &model->by_column;
    for (int item = 0; item < model->columns; item++) {
        knapsack->profit[item] = model->cost[item];
        knapsack->numbers[item] = item;
        for (int k = matrix->start[item]; k < matrix->start[item + 1]; k++)
            knapsack->weight[(size_t)item * resources + (size_t)matrix->index[k]] = matrix->value[k];
    }
    for (int resource = 0; resource < model->rows; resource++)
        knapsack->capacity[resource] = model->row_upper[resource];
    return COPPICE_OK;
}
