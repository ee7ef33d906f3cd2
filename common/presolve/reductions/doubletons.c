/* An equation in two columns gives one in terms of the other, which inherits its bounds. */
#include "common/presolve/reduction.h"

/* The slope multiplies the error of the column that stays; an integer column has none. */
#define STEEPEST_SLOPE 1e3
#define STEEPEST_INTEGER_SLOPE 1e6
#define GENTLE_SLOPE 10

static bool can_replace(Presolver *p, int row, Entry going, Entry staying)
{
    const Line *column = &p->columns[going.index];
    double slope = fabs(staying.value / going.value), side = p->rows[row].lower;
    if (!column_is_open(column) || fabs(going.value) < TINY_ENTRY ||
        fabs(side / going.value) > LARGEST_CONSTANT || slope < 1 / STEEPEST_SLOPE ||
        slope > (p->columns[staying.index].integer ? STEEPEST_INTEGER_SLOPE : STEEPEST_SLOPE))
        return false;
    return !column->integer || presolve_row_makes_integral(p, row, going.index, going.value, side);
}

static void substitute_doubleton(Presolver *p, int row)
{
    const Line *line = &p->rows[row];
    if (line->length != 2 || !line_is_fixed(line) || line->is_protected)
        return;
    const Entry *pair = line->entries;
    /* The shorter column is cheaper to replace. */
    int going = p->columns[pair[1].index].length < p->columns[pair[0].index].length;
    if (fabs(pair[!going].value) > GENTLE_SLOPE * fabs(pair[going].value))
        going = !going;
    if (!can_replace(p, row, pair[going], pair[!going])) {
        going = !going;
        if (!can_replace(p, row, pair[going], pair[!going]))
            return;
    }
    int column = pair[going].index, other = pair[!going].index;
    double slope = -pair[!going].value / pair[going].value, constant = line->lower / pair[going].value;
    if (p->columns[column].integer) {
        slope = rint(slope);
        constant = rint(constant);
    }
    presolve_remove_row(p, row);
    presolve_aggregate(p, column, other, slope, constant);
    p->found++;
}

const Reduction doubleton_equations = {.component = PRESOLVE_DOUBLETONS, .on_row = substitute_doubleton};
