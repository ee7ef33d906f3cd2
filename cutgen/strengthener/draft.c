/* Each step here keeps every integer point within the global bounds that the inequality admits. */
#include "cutgen/strengthener/draft.h"

#include <float.h>

#include "common/base/fractions.h"

#define LEAST_EFFICACY 1e-4
#define LEAST_VIOLATION 1e-5   /* once scaled; the LP would not notice less */
#define LEAST_REMAINDER 1e-6   /* the largest coefficient, against the terms that were added up */
#define LARGEST_DYNAMISM 1e6   /* the largest coefficient over the smallest */
#define LARGEST_RHS 1e9        /* over the largest coefficient */
#define LARGEST_INTEGER 1e4    /* the largest coefficient of a cut that is scaled to integers */
#define INTEGER_TOLERANCE 1e-9 /* relative: a scaled coefficient this near an integer is moved to it */
#define EXACT_TOLERANCE 1e-14  /* and this near, it was an integer but for rounding error */
#define RHS_TOLERANCE 1e-5     /* an integral cut's right side this near the next integer is rounded up */
#define RHS_ERROR (2 * DBL_EPSILON) /* of the right side, against the size of its terms */
#define DENSITY_SHARE 0.15          /* a cut has at most this share of the columns, and DENSITY_BASE more */
enum { DENSITY_BASE = 200, SCAN_SPARSITY = 30 /* columns for each entry, beyond which a sort is faster */ };

void draft_begin(Draft *draft, const LpView *view, double rhs, Scope scope)
{
    draft->view = view;
    sum_reset(&draft->left, view->columns);
    draft->rhs = (Coefficient){{rhs, 0}, fabs(rhs)};
    draft->scope = scope;
}

void draft_add(Draft *draft, int variable, double coefficient)
{
    int row = variable - draft->view->columns;
    if (row < 0) {
        sum_add(&draft->left, variable, coefficient);
        return;
    }
    SparseVector entries = lp_view_row(draft->view, row);
    sum_add_vector(&draft->left, entries, coefficient);
    draft->work += entries.length;
}

void draft_add_literal(Draft *draft, Literal literal, double coefficient)
{
    sum_add(&draft->left, literal_column(literal), literal_value(literal) ? coefficient : -coefficient);
    if (!literal_value(literal))
        coefficient_add(&draft->rhs, -coefficient);
}

void draft_free(Draft *draft)
{
    sum_free(&draft->left);
    array_free(&draft->index);
    array_free(&draft->value);
    array_free(&draft->ranking);
}

static const Variable *variable_at(const Draft *draft, int k)
{
    return &draft->view->variables[draft->index.items[k]];
}

/* The bound at which coefficient * variable is least. */
static double least_bound(const Variable *variable, double coefficient)
{
    return variable->bound[coefficient > 0 ? LOWER : UPPER].value;
}

/* Takes `amount` off a coefficient and pays for it on the right side, which needs a bound. */
static bool relax_by(Draft *draft, const Variable *variable, double amount)
{
    double bound = least_bound(variable, amount);
    if (isinf(bound))
        return false;
    coefficient_add(&draft->rhs, -amount * bound);
    return true;
}

/* Fails if so much has cancelled that what is left has too few correct digits. */
static bool gather_terms(Draft *draft)
{
    double largest = 0, magnitude = 0;
    const LinearSum *left = &draft->left;
    array_reserve(&draft->index, left->length);
    array_reserve(&draft->value, left->length);
    int length = 0;
    for (int k = 0; k < left->length; k++) {
        int column = left->support[k];
        const Variable *variable = &draft->view->variables[column];
        double value = sum_coefficient(left, column);
        if (!is_fixed(variable))
            magnitude = larger(magnitude, left->coefficients[column].magnitude);
        if (is_fixed(variable) || sum_has_cancelled(left, column)) {
            relax_by(draft, variable, value);
        } else {
            largest = larger(largest, fabs(value));
            draft->index.items[length] = column;
            draft->value.items[length++] = value;
        }
    }
    draft->index.count = draft->value.count = length;
    draft->work += 4 * left->length;
    return largest > LEAST_REMAINDER * magnitude;
}

static void remove_zeros(Draft *draft)
{
    int length = 0;
    for (int k = 0; k < draft->index.count; k++) {
        draft->index.items[length] = draft->index.items[k];
        draft->value.items[length] = draft->value.items[k];
        length += draft->value.items[k] != 0;
    }
    draft->index.count = draft->value.count = length;
}

static double largest_coefficient(const Draft *draft)
{
    double largest = 0;
    for (int k = 0; k < draft->value.count; k++)
        largest = larger(largest, fabs(draft->value.items[k]));
    return largest;
}

static SparseVector draft_entries(const Draft *draft)
{
    return (SparseVector){draft->index.count, draft->index.items, draft->value.items};
}

static double violation(const Draft *draft)
{
    return sparse_dot(draft_entries(draft), draft->view->point->values) - precise_value(draft->rhs.total);
}

/* If the left side can pass the right by at most some excess, no integer column needs a larger coefficient:
 * one step from its bound makes the inequality redundant either way. */
static void tighten_coefficients(Draft *draft)
{
    Coefficient most = {0};
    for (int k = 0; k < draft->index.count; k++) {
        double value = draft->value.items[k], bound = least_bound(variable_at(draft, k), -value);
        if (isinf(bound))
            return;
        coefficient_add(&most, value * bound);
    }
    double excess = precise_value(most.total) - precise_value(draft->rhs.total);
    double error = RHS_ERROR * (most.magnitude + draft->rhs.magnitude);
    if (excess < LEAST_VIOLATION || excess * INTEGER_TOLERANCE <= error)
        return;
    for (int k = 0; k < draft->index.count; k++) {
        double value = draft->value.items[k], tightened = copysign(excess, value);
        if (!variable_at(draft, k)->integer || fabs(value) <= excess * (1 + INTEGER_TOLERANCE))
            continue;
        coefficient_add(&draft->rhs, (tightened - value) * least_bound(variable_at(draft, k), -value));
        draft->value.items[k] = tightened;
    }
}

static bool remove_tiny_coefficients(Draft *draft)
{
    double tiny = largest_coefficient(draft) / LARGEST_DYNAMISM;
    for (int k = 0; k < draft->index.count; k++) {
        if (fabs(draft->value.items[k]) >= tiny)
            continue;
        if (!relax_by(draft, variable_at(draft, k), draft->value.items[k]))
            return false;
        draft->value.items[k] = 0;
    }
    remove_zeros(draft);
    return true;
}

/* Gives up the smallest of the terms whose removal leaves the violation as it is. */
static bool limit_density(Draft *draft)
{
    int surplus = draft->index.count - DENSITY_BASE - (int)(DENSITY_SHARE * draft->view->columns);
    if (surplus <= 0)
        return true;
    draft->ranking.count = 0;
    for (int k = 0; k < draft->index.count; k++) {
        const Variable *variable = variable_at(draft, k);
        if (fabs(variable->value - least_bound(variable, draft->value.items[k])) <= TIGHT)
            array_push(&draft->ranking, (Ranked){fabs(draft->value.items[k]), k});
    }
    if (draft->ranking.count < surplus)
        return false;
    ranking_select(&draft->ranking, surplus);
    draft->work += 3 * draft->ranking.count;
    for (int rank = 0; rank < surplus; rank++) {
        int k = draft->ranking.items[rank].index;
        relax_by(draft, variable_at(draft, k), draft->value.items[k]);
        draft->value.items[k] = 0;
    }
    remove_zeros(draft);
    return true;
}

/* The least factor that makes the left side an integer with small coefficients, or 0. */
static double integral_factor(const Draft *draft, double largest)
{
    double multiple = 1;
    for (int k = 0; k < draft->index.count; k++) {
        if (!variable_at(draft, k)->integer)
            return 0;
        multiple *= least_denominator(multiple * draft->value.items[k] / largest, INTEGER_TOLERANCE,
                                      LARGEST_INTEGER / multiple);
        if (multiple > LARGEST_INTEGER)
            return 0;
    }
    for (int k = 0; k < draft->index.count; k++) {
        double value = draft->value.items[k] * multiple / largest, error = value - rint(value);
        if (fabs(error) > EXACT_TOLERANCE * fabs(value) && isinf(least_bound(variable_at(draft, k), error)))
            return 0;
    }
    return multiple / largest;
}

static void multiply(Draft *draft, double factor)
{
    for (int k = 0; k < draft->value.count; k++)
        draft->value.items[k] *= factor;
    draft->rhs = (Coefficient){{factor * precise_value(draft->rhs.total), 0}, factor * draft->rhs.magnitude};
}

/* Scales to integers and rounds the right side if that can be done, and else by a power of two, which is
 * exact. Either way the right side then covers its own rounding error. */
static void scale(Draft *draft)
{
    double largest = largest_coefficient(draft), factor = integral_factor(draft, largest);
    multiply(draft, factor > 0 ? factor : ldexp(1, -ilogb(largest)));
    for (int k = 0; factor > 0 && k < draft->value.count; k++) {
        double value = draft->value.items[k];
        draft->value.items[k] = rint(value);
        relax_by(draft, variable_at(draft, k), value - draft->value.items[k]);
    }
    double rhs = precise_value(draft->rhs.total) + RHS_ERROR * draft->rhs.magnitude;
    draft->rhs.total = (PreciseSum){factor > 0 ? floor(rhs + RHS_TOLERANCE) : rhs, 0};
}

/* Scatters the terms, and reads them back in the order of the columns. */
static void sort_terms(Draft *draft)
{
    LinearSum *left = &draft->left;
    Ranking *order = &draft->ranking;
    sum_clear(left);
    sum_add_vector(left, draft_entries(draft), 1);
    order->count = 0;
    array_reserve(order, left->length + 1);
    if (left->length * SCAN_SPARSITY < draft->view->columns) {
        for (int k = 0; k < left->length; k++)
            order->items[order->count++] = (Ranked){0, left->support[k]};
        ranking_sort(order);
    }
    for (int column = 0; order->count < left->length; column++) {
        order->items[order->count].index = column;
        order->count += sum_has_term(left, column);
    }
    for (int k = 0; k < order->count; k++) {
        draft->index.items[k] = order->items[k].index;
        draft->value.items[k] = sum_coefficient(left, order->items[k].index);
    }
    draft->work += 6 * order->count;
}

static bool is_violated_enough(const Draft *draft, double efficacy, double least_violation)
{
    double squares = 0;
    for (int k = 0; k < draft->value.count; k++)
        squares += draft->value.items[k] * draft->value.items[k];
    return violation(draft) > larger(least_violation, larger(LEAST_EFFICACY, efficacy) * sqrt(squares));
}

Cut *draft_make_cut(Draft *draft, Component source, double efficacy_to_beat)
{
    if (!gather_terms(draft))
        return NULL;
    tighten_coefficients(draft);
    if (!is_violated_enough(draft, efficacy_to_beat, 0) || !remove_tiny_coefficients(draft) ||
        !limit_density(draft) || draft->index.count == 0)
        return NULL;
    scale(draft);
    double rhs = precise_value(draft->rhs.total);
    if (!is_violated_enough(draft, efficacy_to_beat, LEAST_VIOLATION) ||
        fabs(rhs) > LARGEST_RHS * largest_coefficient(draft))
        return NULL;
    sort_terms(draft);
    return cut_create(draft_entries(draft), rhs, draft->scope, source);
}
