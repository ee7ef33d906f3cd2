/* The linear part of the model is built anew, which leaves out its integrality and its entities. */
#include "relaxation.h"

#include "messages.h"

static CoppiceCode copy_linear_part(Coppice *source, Coppice *coppice)
{
    const CoppiceModel *model = coppice_model(source);
    CoppiceCode code = coppice_set_objective(coppice, model->sense, model->constant);
    for (int k = 0; k < model->columns && code == COPPICE_OK; k++)
        code = coppice_add_column(coppice, coppice_column_name(source, k), model->cost[k], model->lower[k],
                                  model->upper[k], false);
    const CoppiceMatrix *rows = &model->by_row;
    for (int k = 0; k < model->rows && code == COPPICE_OK; k++)
        code = coppice_add_row(coppice, coppice_row_name(source, k), model->row_lower[k], model->row_upper[k],
                               rows->start[k + 1] - rows->start[k], rows->index + rows->start[k],
                               rows->value + rows->start[k]);
    return print_failure(coppice, code);
}

CoppiceCode read_relaxation(Coppice *coppice, const char *path, CoppiceLog *log, void *context)
{
    Coppice *source = coppice_create();
    if (!source)
        return print_error(COPPICE_FAILED, "out of memory");
    coppice_set_log(source, log, context);
    CoppiceCode code = print_failure(source, coppice_read_model(source, path));
    if (code == COPPICE_OK)
        code =
            coppice_model(source) ? copy_linear_part(source, coppice) : print_failure(source, COPPICE_FAILED);
    coppice_free(source);
    return code;
}
