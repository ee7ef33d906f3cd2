#include "master/violation.h"

#include <math.h>

#include "common/base/plain.h"
#include "common/entities/entities.h"
#include "common/model/check.h"

static ViolationText describe_entity(const Model *model, const double *values, Violation worst)
{
    ViolationText result;
    const Entity *entity = &model->entities.items[worst.index];
    bool is_column = entity->kind == ENTITY_SEMICONTINUOUS || entity->kind == ENTITY_PARTIAL_INTEGER;
    const char *name = is_column && model->column_names ? model->column_names[entity->column] : entity->name;
    char number[16], fault[128];
    format_plainly(number, sizeof number, "%d", is_column ? entity->column : worst.index);
    if (entity->kind == ENTITY_SEMICONTINUOUS)
        format_plainly(fault, sizeof fault, "is %.12g, which is between 0 and its threshold of %.12g",
                       values[entity->column], entity->lower > 0 ? entity->lower : entity->upper);
    else if (entity->kind == ENTITY_PARTIAL_INTEGER)
        format_plainly(fault, sizeof fault, "is %.12g, which is below %.12g and not an integer",
                       values[entity->column], entity->upper);
    else if (entity->kind == ENTITY_INDICATOR)
        format_plainly(fault, sizeof fault, "is switched on, and its row is violated by %.3g", worst.amount);
    else
        format_plainly(fault, sizeof fault, "has two nonzero members%s, the smaller of size %.3g",
                       entity->kind == ENTITY_SOS2 ? " that are not neighbours" : "", worst.amount);
    format_plainly(result.text, sizeof result.text, "%s %.300s %s", entity_type(entity)->name,
                   name ? name : number, fault);
    return result;
}

ViolationText describe_worst_violation(const Model *model, const double *values, const Options *options)
{
    ViolationText result = {""};
    Violation worst =
        worst_violation(model, values, options->feasibility_tolerance, options->integrality_tolerance);
    if (worst.kind == VIOLATION_NONE)
        return result;
    if (worst.kind == VIOLATION_ENTITY)
        return describe_entity(model, values, worst);
    bool is_row = worst.kind == VIOLATION_ROW;
    char **names = is_row ? model->row_names : model->column_names;
    char number[16], fault[96] = "which is not an integer";
    format_plainly(number, sizeof number, "%d", worst.index);
    if (!isfinite(worst.value)) {
        format_plainly(fault, sizeof fault, "which is not a finite number");
    } else if (worst.kind != VIOLATION_INTEGRALITY) {
        double lower = (is_row ? model->row_lower : model->lower)[worst.index];
        double upper = (is_row ? model->row_upper : model->upper)[worst.index];
        bool below = worst.value < lower;
        format_plainly(fault, sizeof fault, "%.3g %s bound of %.12g", worst.amount,
                       below ? "below its lower" : "above its upper", below ? lower : upper);
    }
    format_plainly(result.text, sizeof result.text, "%s %.300s is %.12g, %s", is_row ? "row" : "column",
                   names ? names[worst.index] : number, worst.value, fault);
    return result;
}
