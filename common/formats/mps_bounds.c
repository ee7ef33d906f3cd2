#include "common/formats/mps_bounds.h"

#include "common/base/numerics.h"

static bool differ_finitely(double a, double b)
{
    return fabs(a) < INFINITE_INPUT && fabs(b) < INFINITE_INPUT && a != b;
}

/* A NAN leaves that bound as it is. */
static bool set_bounds(Draft *draft, MpsColumns *columns, int column, double lower, double upper)
{
    BuilderColumn *bounds = draft_column(draft, column);
    MpsColumn *facts = &columns->items[column];
    if ((facts->has_lower && differ_finitely(lower, bounds->lower)) ||
        (facts->has_upper && differ_finitely(upper, bounds->upper)))
        draft_warn(draft, DOUBT_REPEATED_VALUE, draft->text->line,
                   "the column '%s' has a second value for a bound; the last one counts", bounds->name);
    if (!isnan(lower)) {
        bounds->lower = lower;
        facts->has_lower = true;
    }
    if (!isnan(upper)) {
        bounds->upper = upper;
        facts->has_upper = true;
        facts->line = draft->text->line;
    }
    return draft_check_bounds(draft, bounds->lower, bounds->upper);
}

bool mps_read_bound(Draft *draft, MpsColumns *columns, const MpsFields *fields, bool counts)
{
    Slice type = fields->type, name = fields->pairs[0].name, word = fields->pairs[0].value;
    bool needs_value = slice_is(type, "up|lo|fx|ui|li");
    if (!needs_value && !slice_is(type, "bv|fr|mi|pl|sc|si"))
        return text_fail(draft->text, "'%.*s' is not a bound type", SHOWN(type));
    int column = name_table_find(&draft->column_table, name);
    if (column == NO_SUCH_NAME)
        return text_fail(draft->text, "the column '%.*s' is not declared in COLUMNS", SHOWN(name));
    double value = 0;
    if ((needs_value || !slice_is_empty(word)) && !text_number(draft->text, word, &value))
        return false;
    if (!counts)
        return true;
    if (slice_is(type, "bv|ui|li|si"))
        draft_column(draft, column)->integer = columns->items[column].has_integer_bound = true;
    if (needs_value)
        return set_bounds(draft, columns, column, slice_is(type, "up|ui") ? NAN : value,
                          slice_is(type, "lo|li") ? NAN : value);
    if (slice_is(type, "sc|si")) {
        draft_add_semicontinuous(draft, column);
        return set_bounds(draft, columns, column, NAN, slice_is_empty(word) ? INFINITY : value);
    }
    if (slice_is(type, "bv"))
        return set_bounds(draft, columns, column, 0, 1);
    if (differ_finitely(value, 0))
        draft_warn(draft, DOUBT_IGNORED_TEXT, draft->text->line, "%.*s takes no value, so %.*s is ignored",
                   SHOWN(type), SHOWN(word));
    return set_bounds(draft, columns, column, slice_is(type, "pl") ? NAN : -INFINITY,
                      slice_is(type, "mi") ? NAN : INFINITY);
}

static bool is_binary_by_default(Draft *draft, const MpsColumns *columns, int column)
{
    const MpsColumn *facts = &columns->items[column];
    return draft_column(draft, column)->integer && !facts->has_lower && !facts->has_upper;
}

/* Other readers leave these columns unbounded. That makes no difference where some row has too little slack
 * for the column to reach 2. */
static void warn_of_default_binaries(Draft *draft, const MpsColumns *columns)
{
    const ModelBuilder *builder = &draft->builder;
    BuilderRow *slacks = COPY(builder->rows.items, builder->rows.count);
    for (int k = 0; k < builder->entries.count; k++) {
        BuilderEntry entry = builder->entries.items[k];
        const BuilderColumn *column = &builder->columns.items[entry.column];
        slacks[entry.row].upper -= entry.value * (entry.value > 0 ? column->lower : column->upper);
        slacks[entry.row].lower -= entry.value * (entry.value > 0 ? column->upper : column->lower);
    }
    bool *held = NEW(bool, builder->columns.count);
    for (int k = 0; k < builder->entries.count; k++) {
        BuilderEntry entry = builder->entries.items[k];
        double slack = entry.value > 0 ? slacks[entry.row].upper : -slacks[entry.row].lower;
        held[entry.column] |= slack < 2 * fabs(entry.value);
    }
    int count = 0, first = 0;
    for (int column = 0; column < builder->columns.count; column++)
        if (is_binary_by_default(draft, columns, column) && !held[column] && count++ == 0)
            first = column;
    if (count > 0)
        draft_warn(
            draft, DOUBT_DEFAULT_BINARY, columns->items[first].line,
            "integer columns without bounds are taken as binary ('%s', %d in all); a PL bound lifts that",
            builder->columns.items[first].name, count);
    free(slacks);
    free(held);
}

void mps_apply_default_bounds(Draft *draft, const MpsColumns *columns)
{
    bool has_default_binaries = false;
    for (int column = 0; column < columns->count; column++) {
        has_default_binaries |= is_binary_by_default(draft, columns, column);
        BuilderColumn *bounds = draft_column(draft, column);
        if (bounds->upper < 0 && !columns->items[column].has_lower) {
            bounds->lower = -INFINITY;
            draft_warn(draft, DOUBT_NEGATIVE_UPPER, columns->items[column].line,
                       "'%s' has a negative upper bound and no lower bound, which is taken as -infinity",
                       bounds->name);
        }
    }
    if (has_default_binaries)
        warn_of_default_binaries(draft, columns);
    for (int column = 0; column < columns->count; column++)
        if (is_binary_by_default(draft, columns, column))
            draft_column(draft, column)->upper = 1;
}
