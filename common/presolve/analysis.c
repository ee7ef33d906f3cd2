/* Questions that several reductions ask of the model. */
#include "common/base/random.h"
#include "common/presolve/presolver.h"

/* A row implies a bound only through a coefficient this large, since it divides the row's error. */
#define SMALLEST_WITNESS 0.01
#define LEAST_GAIN 0.05  /* of a wide domain */
#define NARROW_RANGE 1e3 /* an integer domain in which every step counts */

bool bound_is_worth_having(const Line *column, bool upper, double bound)
{
    double old = column->bound[upper], range = column->upper - column->lower;
    double gain = direction_sign(upper) * (old - bound);
    if (!(gain > 0) || fabs(bound) > LARGEST_NEW_BOUND)
        return false;
    if (isinf(old) || (column->integer && range <= NARROW_RANGE))
        return true;
    return gain >= larger(SMALLEST_WIDTH, LEAST_GAIN * smaller(range, larger(fabs(old), 1)));
}

static bool row_implies_bound(const Presolver *p, int column, const Entry *entry, bool upper)
{
    double implied = bound_from_row(p, entry->index, column, entry->value, upper);
    double margin = direction_sign(upper) * (p->columns[column].bound[upper] - implied);
    return margin >= (fabs(entry->value) >= SMALLEST_WITNESS ? -EPSILON : p->tolerance / fabs(entry->value));
}

bool presolve_bound_is_implied(Presolver *p, int column, bool upper)
{
    if (isinf(p->columns[column].bound[upper]))
        return true;
    FOR_EACH_ENTRY (p, entry, &p->columns[column])
        if (entry_locks(p, entry, upper) && row_implies_bound(p, column, entry, upper))
            return true;
    return false;
}

bool presolve_row_makes_integral(Presolver *p, int row, int column, double pivot, double activity)
{
    if (!is_nearly_integral(activity / pivot))
        return false;
    const Line *line = &p->rows[row];
    for (const Entry *entry = line->entries; entry < line->entries + line->length; entry++, p->work++)
        if (entry->index != column &&
            !(p->columns[entry->index].integer && is_nearly_integral(entry->value / pivot)))
            return false;
    return true;
}

static Entry *only_lock(Presolver *p, int column, bool up)
{
    const Line *line = &p->columns[column];
    Entry *lock = NULL;
    for (Entry *entry = line->entries; entry < line->entries + line->length; entry++, p->work++) {
        if (!entry_locks(p, entry, up))
            continue;
        if (lock)
            return NULL;
        lock = entry;
    }
    return lock;
}

Entry *presolve_tight_row(Presolver *p, int column, double *side)
{
    const Line *line = &p->columns[column];
    for (int up = LOWER; presolve_may_discard_solutions(p) && up <= UPPER; up++) {
        Entry *lock = direction_sign(up) * p->cost[column] <= 0 ? only_lock(p, column, up) : NULL;
        if (!lock || line_is_fixed(&p->rows[lock->index]) ||
            !(isinf(line->bound[up]) || row_implies_bound(p, column, lock, up)))
            continue;
        *side = p->rows[lock->index].bound[side_approached(lock->value, up)];
        if (!line->integer || presolve_row_makes_integral(p, lock->index, column, lock->value, *side))
            return lock;
    }
    return NULL;
}

double presolve_largest_entry(Presolver *p, const Line *line)
{
    double largest = 0;
    FOR_EACH_ENTRY (p, entry, line)
        largest = larger(largest, fabs(entry->value));
    return largest;
}

/* Does not depend on the order or the scale of the entries. Single precision hides their rounding errors. */
static uint64_t direction_hash(Presolver *p, const Line *line, double extra)
{
    const Entry *first = line->entries;
    FOR_EACH_ENTRY (p, entry, line)
        if (entry->index < first->index)
            first = entry;
    double scale = 1 / first->value;
    uint64_t hash = hash_double(0, (float)(extra * scale));
    FOR_EACH_ENTRY (p, entry, line)
        hash += hash_double((uint64_t)entry->index + 1, (float)(entry->value * scale));
    return hash;
}

/* The ratio of the second line to the first, or zero. `dense` is all zeros before and after. */
static double parallel_ratio(Presolver *p, const Line *first, const Line *second, double *dense)
{
    if (first->length != second->length)
        return 0;
    FOR_EACH_ENTRY (p, entry, second)
        dense[entry->index] = entry->value;
    double ratio = dense[first->entries[0].index] / first->entries[0].value;
    FOR_EACH_ENTRY (p, entry, first)
        if (cancelling_sum(dense[entry->index], -ratio * entry->value) != 0)
            ratio = 0;
    FOR_EACH_ENTRY (p, entry, second)
        dense[entry->index] = 0;
    return ratio;
}

void presolve_find_parallel(Presolver *p, const Line *lines, int count, int width, const double *extra,
                            int (*merge)(Presolver *p, int first, int second, double ratio))
{
    size_t size = 2 * (size_t)(lines == p->rows ? p->live_rows : p->live_columns) + 1;
    struct {
        uint32_t hash; /* odd, or zero in an empty slot */
        int line;
    } *slots = allocate(size, sizeof *slots);
    double *dense = NEW(double, width);
    for (int index = 0; index < count && !presolve_must_stop(p); index++) {
        const Line *line = &lines[index];
        if (!line_is_editable(line) || line->length == 0)
            continue;
        uint64_t hash = direction_hash(p, line, extra ? extra[index] : 0);
        uint32_t check = (uint32_t)(hash >> 32) | 1;
        size_t slot = hash % size;
        while (slots[slot].hash && slots[slot].hash != check)
            slot = slot + 1 == size ? 0 : slot + 1;
        double ratio = slots[slot].hash ? parallel_ratio(p, &lines[slots[slot].line], line, dense) : 0;
        slots[slot].line = ratio != 0 ? merge(p, slots[slot].line, index, ratio) : index;
        slots[slot].hash = check;
    }
    free(slots);
    free(dense);
}
