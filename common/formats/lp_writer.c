/* Writes the CPLEX LP format. */
#include <math.h>

#include "common/formats/decimal.h"
#include "common/formats/lp_tokens.h"
#include "common/formats/writers.h"

#define LINE_WIDTH 100 /* a line is broken at the first term past this */

typedef struct {
    FILE *file;
    int width; /* of the line so far */
} Page;

static void make_room(Page *page)
{
    if (page->width < LINE_WIDTH)
        return;
    fputs("\n ", page->file);
    page->width = 1;
}

static void put_term(Page *page, double coefficient, const char *name)
{
    make_room(page);
    char sign = coefficient < 0 ? '-' : '+';
    page->width += fabs(coefficient) == 1
                       ? fprintf(page->file, " %c %s", sign, name)
                       : fprintf(page->file, " %c %s %s", sign, format_number(fabs(coefficient)).text, name);
}

/* Every column is listed, since the order of first appearance is the order of the columns. */
static void put_objective(FILE *file, const NamedModel *named)
{
    const Model *model = named->model;
    fputs(model->maximize ? "Maximize\n" : "Minimize\n", file);
    Page page = {file, fprintf(file, " %s:", named->objective)};
    for (int column = 0; column < model->columns; column++)
        put_term(&page, model_switch_sense(model, model->cost[column]), named->columns[column]);
    double constant = model_switch_sense(model, model->offset);
    if (constant != 0)
        fprintf(file, " %c %s", constant < 0 ? '-' : '+', format_number(fabs(constant)).text);
    fputc('\n', file);
}

static void put_inequality(Page page, const NamedModel *named, SparseVector entries, const char *comparison,
                           double side)
{
    for (int k = 0; k < entries.length; k++)
        put_term(&page, entries.value[k], named->columns[entries.index[k]]);
    if (entries.length == 0)
        fprintf(page.file, " 0 %s", named->model->columns > 0 ? named->columns[0] : "");
    fprintf(page.file, " %s %s\n", comparison, isfinite(side) ? format_number(side).text : "-1e30");
}

/* Other solvers refuse or misread a <= ... <= b, so a range is two constraints, which our reader joins. */
static void put_row(FILE *file, const NamedModel *named, int index, const Entity *indicator)
{
    Row row = model_row(named->model, index);
    Page page = {file, fprintf(file, " %s:", named->rows[index])};
    if (indicator)
        page.width += fprintf(file, " %s = %d ->", named->columns[indicator->column], indicator->active);
    if (isfinite(row.upper))
        put_inequality(page, named, row.entries, row.lower == row.upper ? "=" : "<=", row.upper);
    if (row_is_ranged(row))
        fputs(" " LP_RANGE_COMMENT "\n", file);
    if (row_is_ranged(row) || isinf(row.upper))
        put_inequality(page, named, row.entries, ">=", row.lower);
}

static void put_bounds(FILE *file, const char *name, double lower, double upper)
{
    if (lower == upper)
        fprintf(file, " %s = %s\n", name, format_number(lower).text);
    else if (isfinite(upper))
        fprintf(file, " %s <= %s <= %s\n", format_number(lower).text, name, format_number(upper).text);
    else if (isinf(lower))
        fprintf(file, " %s free\n", name);
    else if (lower != 0)
        fprintf(file, " %s >= %s\n", name, format_number(lower).text);
}

static void put_integers(FILE *file, const NamedModel *named, bool binary)
{
    for (int column = 0, written = 0; column < named->model->columns; column++) {
        if (!named->model->integer[column] || model_is_binary(named->model, column) != binary)
            continue;
        if (written++ == 0)
            fputs(binary ? "Binaries\n" : "Generals\n", file);
        fprintf(file, " %s\n", named->columns[column]);
    }
}

static void put_semicontinuous(FILE *file, const NamedModel *named)
{
    for (int column = 0, written = 0; column < named->model->columns; column++)
        if (named->semicontinuous[column])
            fprintf(file, "%s %s\n", written++ == 0 ? "Semi-Continuous\n" : "", named->columns[column]);
}

static void put_sets(FILE *file, const NamedModel *named)
{
    for (int k = 0, written = 0; k < named->model->entities.count; k++) {
        const Entity *set = &named->model->entities.items[k];
        if (!entity_is_set(set))
            continue;
        Page page = {file, fprintf(file, "%s %s: S%d::", written++ == 0 ? "SOS\n" : "", named->entities[k],
                                   set->kind == ENTITY_SOS1 ? 1 : 2)};
        for (int member = 0; member < set->length; member++) {
            make_room(&page);
            page.width += fprintf(file, " %s:%s", named->columns[set->index[member]],
                                  format_number(set->value[member]).text);
        }
        fputc('\n', file);
    }
}

static void write_lp(FILE *file, const void *named_model)
{
    const NamedModel *named = named_model;
    const Model *model = named->model;
    if (model->name)
        fprintf(file, LP_NAME_COMMENT " %.*s\n", (int)strcspn(model->name, "\r\n"), model->name);
    put_objective(file, named);
    fputs("Subject To\n", file);
    for (int row = 0; row < named->first_indicator_row; row++)
        put_row(file, named, row, NULL);
    for (int k = 0, row = named->first_indicator_row; k < model->entities.count; k++)
        if (model->entities.items[k].kind == ENTITY_INDICATOR)
            put_row(file, named, row++, &model->entities.items[k]);
    fputs("Bounds\n", file);
    for (int column = 0; column < model->columns; column++)
        if (!model_is_binary(model, column))
            put_bounds(file, named->columns[column], model->lower[column], model->upper[column]);
    put_integers(file, named, false);
    put_integers(file, named, true);
    put_semicontinuous(file, named);
    put_sets(file, named);
    fputs("End\n", file);
}

/* Narrower than what the reader takes, so that other solvers take it too. */
static bool allows_character(char c)
{
    return !is_blank(c) && !strchr("+-*/^<>=:[]\\", c);
}

static bool allows_name(const char *name)
{
    Slice text = slice_of(name);
    LpToken token = lp_first_token(text), last;
    return *name != '.' && token.kind == LP_NAME && lp_keyword(&token, text.end, &last) == LP_NO_SECTION &&
           !slice_is(text, "inf|infinity|nan|free|subject|such|lazy|user");
}

static const char *const rewritten[] = {"≤", "≥", NULL};

const ModelFormat lp_format = {"the LP format", allows_character, rewritten, allows_name, NULL, write_lp};
