#include "results.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "messages.h"

#define NO_OBJECTIVE 1e50 /* as CBC writes it */

typedef struct {
    const char *heading, *result; /* in the solution file, and in the log */
} Wording;

static Wording wording(CoppiceStatus status)
{
    switch (status) {
    case COPPICE_OPTIMAL:
        return (Wording){"Optimal", "Optimal solution found"};
    case COPPICE_INFEASIBLE:
        return (Wording){"Infeasible", "Problem proven infeasible"};
    case COPPICE_UNBOUNDED:
        return (Wording){"Unbounded", "Linear relaxation unbounded"};
    case COPPICE_TIME_LIMIT:
        return (Wording){"Stopped on time", "Stopped on time limit"};
    case COPPICE_NODE_LIMIT:
        return (Wording){"Stopped on iterations", "Stopped on node limit"};
    case COPPICE_SOLUTION_LIMIT:
        return (Wording){"Stopped on iterations", "Stopped on solution limit"};
    case COPPICE_MEMORY_LIMIT:
        return (Wording){"Stopped on iterations", "Stopped on memory limit"};
    case COPPICE_INTERRUPTED:
        return (Wording){"Stopped on ctrl-c", "User ctrl-c"};
    default:
        return (Wording){"Stopped on difficulties", "Difficulties"};
    }
}

/* Most are whole, and printf is several times faster with integers. */
static void put_number(FILE *file, double value)
{
    if (fabs(value) < INT_MAX && value == (int)value)
        fprintf(file, " %23d", (int)value);
    else
        fprintf(file, " %23.17g", value);
}

static void put_entry(FILE *file, int index, const char *name, double value, const double *duals)
{
    fprintf(file, "%7d %-22s", index, name);
    put_number(file, value);
    put_number(file, duals ? duals[index] : 0);
    fputc('\n', file);
}

static void put_values(FILE *file, Coppice *coppice, Printing printing)
{
    const CoppiceModel *model = coppice_model(coppice);
    const double *values = coppice_values(coppice);
    const CoppiceMatrix *matrix = &model->by_row;
    for (int row = 0; printing >= PRINT_ROWS && row < model->rows; row++) {
        double activity = 0;
        for (int k = matrix->start[row]; k < matrix->start[row + 1]; k++)
            activity += matrix->value[k] * values[matrix->index[k]];
        if (printing == PRINT_ALL || activity != 0)
            put_entry(file, row, coppice_row_name(coppice, row), activity, coppice_duals(coppice));
    }
    for (int column = 0; column < model->columns; column++)
        if (printing == PRINT_ALL ||
            (values[column] != 0 && (printing != PRINT_INTEGER || model->integer[column])))
            put_entry(file, column, coppice_column_name(coppice, column), values[column],
                      coppice_reduced_costs(coppice));
}

CoppiceCode write_solution_file(Coppice *coppice, const Request *request)
{
    bool to_log = strcmp(request->solution, "stdout") == 0;
    FILE *file = to_log ? stdout : fopen(request->solution, "w");
    if (file) {
        const char *heading = wording(coppice_status(coppice)).heading;
        double objective = coppice_objective(coppice);
        bool stopped_empty = !coppice_values(coppice) && coppice_status(coppice) != COPPICE_INFEASIBLE;
        fprintf(file, "%s%s - objective value %.17g\n", heading,
                stopped_empty ? " (no integer solution - continuous used)" : "",
                isfinite(objective) ? objective + 0.0
                : stopped_empty     ? NO_OBJECTIVE
                                    : 0);
        if (coppice_values(coppice))
            put_values(file, coppice, request->printing);
        bool failed = ferror(file);
        if ((to_log ? fflush(file) : fclose(file)) == 0 && !failed)
            return COPPICE_OK;
    }
    return print_error(COPPICE_FAILED, "%s: cannot be written: %s", request->solution, strerror(errno));
}

void print_model_lines(Coppice *coppice, const Request *request)
{
    const CoppiceModel *model = coppice_model(coppice);
    int costs = 0, integers = 0, binaries = 0;
    for (int column = 0; column < model->columns; column++) {
        costs += model->cost[column] != 0;
        integers += model->integer[column];
        binaries += model->integer[column] && model->lower[column] == 0 && model->upper[column] == 1;
    }
    printf("Current default (if $ as parameter) for import is %s\n", request->model);
    if (model->sense == COPPICE_MAXIMIZE) /* nothing else tells Pyomo the sense */
        puts("CoinLpIO::readLp(): Maximization problem reformulated as minimization");
    printf("Problem has %d rows, %d columns (%d with objective) and %d elements\n", model->rows,
           model->columns, costs, model->by_row.start[model->rows]);
    printf("Original problem has %d integers (%d of which binary)\n", integers, binaries);
}

void print_result_lines(Coppice *coppice)
{
    double objective = coppice_objective(coppice), bound = coppice_bound(coppice), gap = coppice_gap(coppice);
    bool maximizes = coppice_model(coppice)->sense == COPPICE_MAXIMIZE;
    int64_t nodes = coppice_nodes(coppice), iterations = coppice_lp_iterations(coppice);
    bool is_open = isfinite(bound) && bound != objective;
    if (is_open)
        printf("Cbc0005I Partial search - best objective %.17g (best possible %.17g), took %" PRId64
               " iterations and %" PRId64 " nodes\n",
               isfinite(objective) ? objective
               : maximizes         ? -NO_OBJECTIVE
                                   : NO_OBJECTIVE,
               bound, iterations, nodes);
    printf("\nResult - %s\n\n", wording(coppice_status(coppice)).result);
    if (isfinite(objective))
        printf("Objective value:                %.17g\n", objective);
    if (is_open)
        printf("%s bound:                    %.17g\n", maximizes ? "Upper" : "Lower", bound);
    if (is_open && isfinite(objective))
        printf("Gap:                            %g\n", isnan(gap) ? INFINITY : gap);
    printf("Enumerated nodes:               %" PRId64 "\n", nodes);
    printf("Total iterations:               %" PRId64 "\n", iterations);
    printf("Total time (CPU seconds):       %.2f   (Wallclock seconds):       %.2f\n",
           (double)clock() / CLOCKS_PER_SEC, coppice_seconds(coppice));
}
