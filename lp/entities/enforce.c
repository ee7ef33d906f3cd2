#include "lp/entities/enforce.h"

/* Of the feasibility tolerance. The rest is for the rows, such as the one between an indicator and its slack.
 */
#define TOLERANCE_SHARE 0.25
enum { WORK_PER_MEMBER = 3 };

Enforcer *enforcer_create(const Model *model)
{
    const Entities *entities = &model->entities;
    if (entities->count == 0)
        return NULL;
    Enforcer *enforcer = NEW(Enforcer, 1);
    *enforcer = (Enforcer){.uses = entity_uses_create(model),
                           .looked_at = NEW(int64_t, entities->count),
                           .point = NEW(double, model->columns)};
    return enforcer;
}

void enforcer_free(Enforcer *enforcer)
{
    if (!enforcer)
        return;
    entity_uses_free(&enforcer->uses);
    priced_box_free(&enforcer->root);
    free(enforcer->looked_at);
    free(enforcer->point);
    array_free(&enforcer->implied);
    array_free(&enforcer->violated);
    free(enforcer);
}

Box node_box(const Search *search)
{
    return (Box){search->domain->lower, search->domain->upper,
                 TOLERANCE_SHARE * search->options->feasibility_tolerance};
}

static void look_at(Search *search, int index)
{
    Enforcer *enforcer = search->enforcer;
    const Entity *entity = &search->model->entities.items[index];
    if (enforcer->looked_at[index] == enforcer->round)
        return;
    enforcer->looked_at[index] = enforcer->round;
    /* The domain fails only beyond the whole tolerance, so nothing is inferred within it. */
    Box box = {search->domain->lower, search->domain->upper, search->options->feasibility_tolerance};
    entity_type(entity)->propagate(entity, box, &enforcer->implied);
    search->domain->work += 1 + entity->length;
}

/* Applies what follows from the changes since a position of the trail. Level 0 has no trail. */
static bool propagate_changes(Search *search, int first)
{
    Enforcer *enforcer = search->enforcer;
    Domain *domain = search->domain;
    enforcer->round++;
    enforcer->implied.count = 0;
    for (int k = 0; domain->level == 0 && k < search->model->entities.count; k++)
        look_at(search, k);
    for (int k = first; k < domain->trail.count; k++) {
        int column = domain->trail.items[k].change.column;
        for (int use = enforcer->uses.start[column]; use < enforcer->uses.start[column + 1]; use++)
            look_at(search, enforcer->uses.entity[use]);
    }
    bool moved = false;
    for (int k = 0; k < enforcer->implied.count; k++) {
        BoundChange change = enforcer->implied.items[k];
        const double *bound = &(change.upper ? domain->upper : domain->lower)[change.column], before = *bound;
        domain_tighten(domain, change, BY_OUTSIDE_ARGUMENT);
        moved |= *bound != before;
    }
    return moved;
}

bool entities_propagate(Search *search)
{
    Domain *domain = search->domain;
    int first = domain->trail.count;
    while (first > 0 && domain->trail.items[first - 1].level == domain->level)
        first--;
    while (domain_propagate(domain)) {
        int end = domain->trail.count;
        if (!propagate_changes(search, first))
            break;
        first = end;
    }
    return !domain->infeasible;
}

bool entities_are_violated(Search *search, const double *values)
{
    Enforcer *enforcer = search->enforcer;
    if (!enforcer)
        return false;
    const Entities *entities = &search->model->entities;
    Box box = node_box(search);
    for (int column = 0; column < search->model->columns; column++)
        enforcer->point[column] = clamp(values[column], box.lower[column], box.upper[column]);
    enforcer->violated.count = 0;
    for (const Entity *entity = entities->items; entity < entities->items + entities->count; entity++) {
        double amount = entity_violation(entity, enforcer->point);
        if (amount > box.tolerance && !entity_type(entity)->is_settled(entity, box))
            array_push(&enforcer->violated, (EntityViolation){entity, amount});
    }
    search->other_work +=
        search->model->columns + WORK_PER_MEMBER * (int64_t)enforcer->uses.start[search->model->columns];
    return enforcer->violated.count > 0;
}

double entities_infeasibility(const Search *search)
{
    double sum = 0;
    for (int k = 0; search->enforcer && k < search->enforcer->violated.count; k++)
        sum += smaller(search->enforcer->violated.items[k].amount, 0.5);
    return sum;
}

const Entity *unsettled_entity(const Search *search)
{
    const Entities *entities = &search->model->entities;
    for (int k = 0; k < entities->count; k++)
        if (!entity_type(&entities->items[k])->is_settled(&entities->items[k], node_box(search)))
            return &entities->items[k];
    return NULL;
}
