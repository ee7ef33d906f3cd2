#include "common/plugin/pricing.h"

#include <math.h>

#include "common/base/clock.h"

void coppice_add_variable(CoppiceCall *call, const CoppiceVariable *variable)
{
    PricedVariable *added =
        call_permits(call, __func__, MAY_PRICE) ? variable_from_view(call, __func__, variable) : NULL;
    if (added)
        array_push(&call->priced, added);
}

void coppice_set_pricing_bound(CoppiceCall *call, double bound)
{
    if (isnan(bound))
        call_misuse(call, __func__, "the bound is nan");
    else if (call_permits(call, __func__, MAY_PRICE))
        call->pricing_bound = model_switch_sense(call->instance->original, bound);
}

static double *in_own_sense(const Model *model, const double *multipliers, int count)
{
    double *own = NEW(double, count);
    for (int k = 0; k < count; k++)
        own[k] = model_switch_sense(model, multipliers[k]);
    return own;
}

PricingAnswer plugin_price(PluginInstance *instance, const PricingQuestion *question)
{
    const Model *model = instance->original;
    double started = wall_seconds();
    double *duals = in_own_sense(model, question->duals, model->rows);
    CoppiceCutDual *cuts = NEW(CoppiceCutDual, question->cuts.count);
    for (int k = 0; k < question->cuts.count; k++) {
        Bytes packed = question->cuts.items[k].packed;
        cuts[k] = (CoppiceCutDual){.packed = packed.data,
                                   .packed_size = packed.size,
                                   .dual = model_switch_sense(model, question->cuts.items[k].dual)};
    }
    CoppiceVariable *held = NEW(CoppiceVariable, question->held.count);
    for (int k = 0; k < question->held.count; k++)
        held[k] = variable_view(question->held.items[k], 0);
    CoppicePricing pricing = {.farkas = question->farkas,
                              .depth = question->depth,
                              .data = question->data.size > 0 ? question->data.data : NULL,
                              .data_size = question->data.size,
                              .cutoff = model_switch_sense(model, question->cutoff),
                              .duals = duals,
                              .cut_count = question->cuts.count,
                              .cuts = cuts,
                              .held_count = question->held.count,
                              .held = held};
    CoppiceCall call = call_begin(instance, "price", MAY_PRICE, NULL);
    call.pricing_bound = -INFINITY;
    CALL(&call, price, instance->state, &pricing);
    bool cut_short = coppice_should_stop(&call);
    PricingAnswer answer = {question->number, call.priced, cut_short ? -INFINITY : call.pricing_bound,
                            cut_short};
    call.priced = (VariableList){0};
    statistics_record_call(instance->statistics, PRICING, started, answer.variables.count);
    call_free(&call);
    free(duals);
    free(cuts);
    free(held);
    return answer;
}
