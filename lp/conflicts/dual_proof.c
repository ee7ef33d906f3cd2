#include "lp/conflicts/dual_proof.h"

#include <float.h>

#include "common/base/numerics.h"

#define NEGLIGIBLE_MULTIPLIER 1e-11
#define CANCELLED 1e-10       /* a coefficient this small beside its summands is what is left of a zero */
#define ASSUMED_BOUND 1e7     /* of an unbounded column, where noise is multiplied by it */
#define RELATIVE_MARGIN 1e-13 /* for the rounding errors of the right-hand side */
#define SUMMING_ERROR (2 * DBL_EPSILON) /* of a coefficient, relative to its summands */

static inline void add_to_coefficient(DualProof *proof, int column, double term)
{
    ProofCoefficient *coefficient = &proof->dense[column];
    if (coefficient->magnitude == 0)
        proof->index.items[proof->index.count++] = column;
    coefficient->sum += term;
    coefficient->magnitude += fabs(term) + DBL_MIN;
}

static void add_to_rhs(DualProof *proof, double term)
{
    proof->rhs += term + RELATIVE_MARGIN * fabs(term);
}

static void add_rows(DualProof *proof, ScopedRows rows, const double *multipliers, double scale)
{
    for (int index = 0; index < rows.count; index++) {
        double multiplier = scale * multipliers[index];
        if (!(fabs(multiplier) > NEGLIGIBLE_MULTIPLIER))
            continue;
        Scope scope = SCOPE_GLOBAL;
        Row row = rows.row(rows.context, index, &scope);
        double side = multiplier > 0 ? row.lower : row.upper;
        if (scope != SCOPE_GLOBAL || isinf(side))
            continue;
        add_to_rhs(proof, -multiplier * side);
        for (int k = 0; k < row.entries.length; k++)
            add_to_coefficient(proof, row.entries.index[k], -multiplier * row.entries.value[k]);
    }
}

static double global_end(const Domain *domain, int column, double value)
{
    return domain_global_bound(domain, column, value <= 0);
}

static bool is_at_global_end(const Domain *domain, int column, double value)
{
    return domain_position(domain, column, value < 0) < 0;
}

/* Moves the sums into the sparse form, without the columns that are fixed, cancelled, or continuous and no
 * part of this node's failure. Returns false if the least activity is not finite. */
static bool gather(DualProof *proof, const Domain *domain)
{
    int kept = 0;
    bool bounded = true;
    for (int k = 0; k < proof->index.count; k++) {
        int column = proof->index.items[k];
        ProofCoefficient coefficient = proof->dense[column];
        proof->dense[column] = (ProofCoefficient){0};
        double value = coefficient.sum, end = global_end(domain, column, value);
        double error = SUMMING_ERROR * coefficient.magnitude;
        if (fabs(value) <= CANCELLED * coefficient.magnitude) {
            add_to_rhs(proof, isinf(end) ? fabs(value) * ASSUMED_BOUND : error * fabs(end) - value * end);
        } else if (domain->global_lower[column] == domain->global_upper[column] ||
                   (!domain->model->integer[column] && is_at_global_end(domain, column, value))) {
            add_to_rhs(proof, error * fabs(end) - value * end);
        } else {
            double farthest = larger(-domain->global_lower[column], domain->global_upper[column]);
            proof->rhs += error * smaller(farthest, ASSUMED_BOUND);
            bounded &= isfinite(end) || !is_at_global_end(domain, column, value);
            proof->index.items[kept] = column;
            proof->value.items[kept++] = value;
        }
    }
    proof->index.count = kept;
    return bounded && fabs(proof->rhs) < HUGE_VALUE;
}

/* An integer column whose one step from its worst bound makes the proof redundant needs no larger weight. */
static void tighten_coefficients(DualProof *proof, const Domain *domain)
{
    double excess = -proof->rhs;
    for (int k = 0; k < proof->index.count; k++) {
        double most =
            proof->value.items[k] * global_end(domain, proof->index.items[k], -proof->value.items[k]);
        excess += most + RELATIVE_MARGIN * fabs(most);
    }
    if (!(excess > DEFAULT_TOLERANCE))
        return;
    for (int k = 0; k < proof->index.count; k++) {
        int column = proof->index.items[k];
        double value = proof->value.items[k];
        if (domain->model->integer[column] && fabs(value) > excess) {
            proof->value.items[k] = copysign(excess, value);
            add_to_rhs(proof, (proof->value.items[k] - value) * global_end(domain, column, -value));
        }
    }
}

/* A ray has no scale of its own. At this one the proof is violated about as much as the rows would be. */
static double ray_scale(const double *multipliers, int count)
{
    double largest = NEGLIGIBLE_MULTIPLIER;
    for (int index = 0; index < count; index++)
        largest = larger(fabs(multipliers[index]), largest);
    return 1 / largest;
}

bool dual_proof_build(DualProof *proof, const Domain *domain, ScopedRows rows, const double *multipliers,
                      double cutoff)
{
    const Model *model = domain->model;
    if (!proof->dense) {
        proof->dense = NEW(ProofCoefficient, model->columns);
        array_reserve(&proof->index, model->columns);
        array_reserve(&proof->value, model->columns);
        array_reserve(&proof->reaches, model->columns);
    }
    proof->index.count = 0;
    proof->rhs = 0;
    if (cutoff < INFINITY) {
        add_to_rhs(proof, cutoff);
        add_to_rhs(proof, -model->offset);
        for (int column = 0; column < model->columns; column++)
            if (model->cost[column] != 0)
                add_to_coefficient(proof, column, model->cost[column]);
    }
    add_rows(proof, rows, multipliers, cutoff < INFINITY ? 1 : ray_scale(multipliers, rows.count));
    if (!gather(proof, domain))
        return false;
    tighten_coefficients(proof, domain);
    return true;
}

/* The value that would be at this rank in increasing order (Hoare's selection); reorders the values. */
static double select_rank(double *values, int count, int rank)
{
    for (int low = 0, high = count - 1; low < high;) {
        double pivot = values[rank];
        int i = low, j = high;
        while (i <= j) {
            while (values[i] < pivot)
                i++;
            while (values[j] > pivot)
                j--;
            if (i <= j) {
                double held = values[i];
                values[i++] = values[j];
                values[j--] = held;
            }
        }
        low = j < rank ? i : low;
        high = rank < i ? j : high;
    }
    return values[rank];
}

/* How much is lost elsewhere by dropping the term; infinite if this node needs it. */
static double term_worth(const Domain *domain, int column, double value)
{
    if (!is_at_global_end(domain, column, value))
        return INFINITY;
    return fabs(value) * smaller(domain->global_upper[column] - domain->global_lower[column], ASSUMED_BOUND);
}

bool dual_proof_shorten(DualProof *proof, const Domain *domain, int longest)
{
    int count = proof->index.count, kept = 0;
    if (count <= longest)
        return true;
    for (int k = 0; k < count; k++)
        proof->reaches.items[k] = term_worth(domain, proof->index.items[k], proof->value.items[k]);
    double last_dropped = select_rank(proof->reaches.items, count, count - longest - 1);
    if (last_dropped == INFINITY)
        return false;
    for (int k = 0; k < count; k++) {
        int column = proof->index.items[k];
        double value = proof->value.items[k];
        if (term_worth(domain, column, value) <= last_dropped) {
            add_to_rhs(proof, -value * global_end(domain, column, value));
        } else {
            proof->index.items[kept] = column;
            proof->value.items[kept++] = value;
        }
    }
    proof->index.count = kept;
    return true;
}

void dual_proof_free(DualProof *proof)
{
    array_free(&proof->index);
    array_free(&proof->value);
    array_free(&proof->reaches);
    free(proof->dense);
}
