/* Writes free MPS, with each field in its fixed place where it fits, and relies on no default that dialects
 * disagree about. */
#include <math.h>
#include <string.h>

#include "common/formats/decimal.h"
#include "common/formats/writers.h"

static void put_line(FILE *file, const char *type, const char *owner, const char *name, const char *value)
{
    fprintf(file, " %-2s %-8s  %-8s  %s\n", type, owner, name, value);
}

/* A range is measured from the side of smaller size, so that the other is rounded at its own scale. */
static char row_type(Row row)
{
    if (isinf(row.lower) && isinf(row.upper))
        return 'N';
    return row.lower == row.upper ? 'E' : fabs(row.lower) < fabs(row.upper) ? 'G' : 'L';
}

/* Hajian and Mitra's form of sets: each is a run of columns, whose weights are in a free row. */
typedef struct {
    int *set; /* by column: one more than the index of its entity, or 0 */
    double *weight;
    char reference_row[32];
} Marks;

/* Returns the first set that cannot be marked, or -1. The caller frees the arrays. */
static int mark_sets(const NamedModel *named, Marks *marks)
{
    const Model *model = named->model;
    *marks = (Marks){NEW(int, model->columns + 1), NEW(double, model->columns), ""};
    for (int k = 0; named->marks_sets && k < model->entities.count; k++) {
        const Entity *set = &model->entities.items[k];
        int first = model->columns, last = -1;
        for (int member = 0; entity_is_set(set) && member < set->length; member++) {
            int column = set->index[member];
            if (marks->set[column] || set->priority != 0)
                return k;
            marks->set[column] = k + 1;
            marks->weight[column] = set->value[member];
            first = column < first ? column : first;
            last = column > last ? column : last;
            snprintf(marks->reference_row, sizeof marks->reference_row, "WEIGHTS");
        }
        if (last >= 0 && last - first + 1 != set->length)
            return k;
    }
    for (int row = -1, tries = 0; row < model->rows; row++) {
        if (strcmp(row < 0 ? named->objective : named->rows[row], marks->reference_row) == 0) {
            snprintf(marks->reference_row, sizeof marks->reference_row, "WEIGHTS%d", ++tries);
            row = -2;
        }
    }
    return -1;
}

static void free_marks(Marks *marks)
{
    free(marks->set);
    free(marks->weight);
}

static void put_columns(FILE *file, const NamedModel *named, const Marks *marks)
{
    const Model *model = named->model;
    fputs("COLUMNS\n", file);
    for (int column = 0; column < model->columns; column++) {
        int set = marks->set[column] - 1;
        if (set >= 0 && (column == 0 || marks->set[column - 1] != set + 1))
            fprintf(file, " S%d %-8s  'MARKER'                 'SETORG'  %s\n",
                    model->entities.items[set].kind == ENTITY_SOS1 ? 1 : 2, named->entities[set],
                    marks->reference_row);
        if (model->integer[column] && (column == 0 || !model->integer[column - 1]))
            fputs("    MARKER    'MARKER'                 'INTORG'\n", file);
        SparseVector entries = model_column(model, column);
        if (model->cost[column] != 0 || entries.length == 0)
            put_line(file, "", named->columns[column], named->objective,
                     format_number(model_switch_sense(model, model->cost[column])).text);
        for (int k = 0; k < entries.length; k++)
            put_line(file, "", named->columns[column], named->rows[entries.index[k]],
                     format_number(entries.value[k]).text);
        if (set >= 0)
            put_line(file, "", named->columns[column], marks->reference_row,
                     format_number(marks->weight[column]).text);
        if (model->integer[column] && (column + 1 == model->columns || !model->integer[column + 1]))
            fputs("    MARKER    'MARKER'                 'INTEND'\n", file);
        if (set >= 0 && marks->set[column + 1] != set + 1)
            fputs("    MARKER    'MARKER'                 'SETEND'\n", file);
    }
}

static void put_right_hand_sides(FILE *file, const NamedModel *named)
{
    const Model *model = named->model;
    fputs("RHS\n", file);
    if (model->offset != 0)
        put_line(file, "", "RHS", named->objective,
                 format_number(-model_switch_sense(model, model->offset)).text);
    for (int k = 0; k < model->rows; k++) {
        Row row = model_row(model, k);
        double side = row_type(row) == 'G' ? row.lower : row.upper;
        if (side != 0 && isfinite(side))
            put_line(file, "", "RHS", named->rows[k], format_number(side).text);
    }
}

/* The difference of two doubles need not be a double; the reader takes the digits of a long one. */
static NumberText format_range(Row row)
{
    NumberText brief = format_number(row.upper - row.lower);
    long double range = parse_long_number(slice_of(brief.text));
    bool exact = row_type(row) == 'G' ? (double)(row.lower + range) == row.upper
                                      : (double)(row.upper - range) == row.lower;
    return exact ? brief : format_long_number((long double)row.upper - row.lower);
}

static void put_ranges(FILE *file, const NamedModel *named)
{
    for (int k = 0, written = 0; k < named->model->rows; k++) {
        Row row = model_row(named->model, k);
        if (!row_is_ranged(row))
            continue;
        if (written++ == 0)
            fputs("RANGES\n", file);
        put_line(file, "", "RANGE", named->rows[k], format_range(row).text);
    }
}

static void put_bounds(FILE *file, const char *name, double lower, double upper, bool integer)
{
    if (lower == upper) {
        put_line(file, "FX", "BOUND", name, format_number(lower).text);
        return;
    }
    if (isinf(lower))
        fprintf(file, " %s BOUND     %s\n", isinf(upper) ? "FR" : "MI", name);
    else if (lower != 0 || upper < 0)
        put_line(file, "LO", "BOUND", name, format_number(lower).text);
    if (isfinite(upper))
        put_line(file, "UP", "BOUND", name, format_number(upper).text);
    else if (integer && isfinite(lower))
        fprintf(file, " PL BOUND     %s\n", name);
}

static void put_semicontinuous(FILE *file, const char *name, double lower, double upper, bool integer)
{
    put_bounds(file, name, lower, INFINITY, false);
    put_line(file, integer ? "SI" : "SC", "BOUND", name, isinf(upper) ? "1e30" : format_number(upper).text);
}

static void put_sets(FILE *file, const NamedModel *named)
{
    for (int k = 0, written = 0; k < named->model->entities.count; k++) {
        const Entity *set = &named->model->entities.items[k];
        if (!entity_is_set(set))
            continue;
        if (written++ == 0)
            fputs("SOS\n", file);
        fprintf(file, " S%d %s", set->kind == ENTITY_SOS1 ? 1 : 2, named->entities[k]);
        fprintf(file, set->priority != 0 ? "  %d\n" : "\n", set->priority);
        for (int member = 0; member < set->length; member++)
            fprintf(file, "    %-8s  %s\n", named->columns[set->index[member]],
                    format_number(set->value[member]).text);
    }
}

static void put_indicators(FILE *file, const NamedModel *named)
{
    int row = named->first_indicator_row;
    if (row < named->model->rows)
        fputs("INDICATORS\n", file);
    for (int k = 0; k < named->model->entities.count; k++) {
        const Entity *entity = &named->model->entities.items[k];
        if (entity->kind == ENTITY_INDICATOR)
            put_line(file, "IF", named->rows[row++], named->columns[entity->column],
                     entity->active ? "1" : "0");
    }
}

static void write_mps(FILE *file, const void *named_model)
{
    const NamedModel *named = named_model;
    const Model *model = named->model;
    const char *name = model->name ? model->name : "";
    fprintf(file, "NAME          %.*s\n", (int)strcspn(name, "\r\n"), name);
    if (model->maximize)
        fputs("OBJSENSE\n    MAX\n", file);
    fprintf(file, "ROWS\n N  %s\n", named->objective);
    for (int row = 0; row < model->rows; row++)
        fprintf(file, " %c  %s\n", row_type(model_row(model, row)), named->rows[row]);
    Marks marks;
    mark_sets(named, &marks);
    if (*marks.reference_row)
        fprintf(file, " N  %s\n", marks.reference_row);
    put_columns(file, named, &marks);
    free_marks(&marks);
    put_right_hand_sides(file, named);
    put_ranges(file, named);
    fputs("BOUNDS\n", file);
    for (int column = 0; column < model->columns; column++)
        (named->semicontinuous[column] ? put_semicontinuous : put_bounds)(
            file, named->columns[column], model->lower[column], model->upper[column], model->integer[column]);
    if (!named->marks_sets)
        put_sets(file, named);
    put_indicators(file, named);
    fputs("ENDATA\n", file);
}

static bool check_mps(const NamedModel *named, const char *path, Error *error)
{
    for (int row = 0; row < named->model->rows; row++)
        if (named->model->row_lower[row] > named->model->row_upper[row])
            return fail(error, ERROR_BAD_INPUT,
                        "%s: the sides of the row '%s' cross, which MPS cannot express; use .lp", path,
                        named->rows[row]);
    Marks marks;
    int unmarked = mark_sets(named, &marks);
    free_marks(&marks);
    return unmarked < 0 ||
           fail(error, ERROR_BAD_INPUT,
                "%s: markers cannot express the set '%s', which is not a run of columns of its own, or has a "
                "priority; turn sos-markers off",
                path, named->entities[unmarked]);
}

static bool allows_character(char c)
{
    return !is_blank(c);
}

static bool allows_name(const char *name)
{
    return *name != '$' && !slice_is(slice_of(name), "*|'marker'");
}

static const char *const rewritten[] = {NULL};

const ModelFormat mps_format = {"MPS", allows_character, rewritten, allows_name, check_mps, write_mps};
