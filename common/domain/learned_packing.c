/* The learned constraints of one domain, for another. */
#include "common/domain/learning.h"

#include "common/domain/propagator.h"

static void pack_learned(Wire *wire, const Domain *domain)
{
    const Propagator *propagator = domain->propagator;
    int columns = domain->model->columns;
    for (int k = 0; k < propagator->nogoods.count; k++) {
        const Nogood *nogood = &propagator->nogoods.items[k];
        if (nogood->header.kind == REASON_LEARNED && nogood->header.length > 0)
            wire_bound_changes(wire, &(BoundChanges){nogood->bounds, nogood->header.length, 0}, columns);
    }
    wire_bound_changes(wire, &(BoundChanges){0}, columns);
    for (int k = 0; k < propagator->inequalities.count; k++) {
        Inequality inequality = propagator->inequalities.items[k];
        if (inequality.header.kind != REASON_LEARNED || inequality.header.length == 0)
            continue;
        wire_count(wire, &inequality.header.length);
        for (Term *term = inequality.terms; term < inequality.terms + inequality.header.length; term++) {
            wire_index(wire, &term->column, columns);
            wire_double(wire, &term->value);
        }
        wire_double(wire, &inequality.rhs);
    }
    wire_count(wire, &(int){0});
}

/* These two return false at the empty constraint that ends their list. */
static bool unpack_conflict(Wire *wire, Domain *domain)
{
    BoundChanges bounds = {0};
    wire_bound_changes(wire, &bounds, domain->model->columns);
    bool found = !wire->failed && bounds.count > 0;
    if (found)
        domain_learn_conflict(domain, bounds.items, bounds.count);
    array_free(&bounds);
    return found;
}

static bool unpack_inequality(Wire *wire, Domain *domain)
{
    int length = 0;
    wire_count(wire, &length);
    if (length == 0)
        return false;
    int *index = NEW(int, length);
    double *value = NEW(double, length), rhs = 0;
    for (int k = 0; k < length; k++) {
        wire_index(wire, &index[k], domain->model->columns);
        wire_double(wire, &value[k]);
    }
    wire_double(wire, &rhs);
    if (!wire->failed)
        domain_learn_inequality(domain, (SparseVector){length, index, value}, rhs);
    free(index);
    free(value);
    return !wire->failed;
}

void wire_learned(Wire *wire, Domain *domain)
{
    if (!wire->reading) {
        pack_learned(wire, domain);
        return;
    }
    while (unpack_conflict(wire, domain))
        continue;
    while (unpack_inequality(wire, domain))
        continue;
}
