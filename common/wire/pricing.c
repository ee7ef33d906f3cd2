#include "common/wire/pricing.h"

void pricing_question_free(PricingQuestion *question)
{
    free(question->data.data);
    free(question->duals);
    for (int k = 0; k < question->cuts.count; k++)
        free(question->cuts.items[k].packed.data);
    array_free(&question->cuts);
    variable_list_free(&question->held);
    *question = (PricingQuestion){0};
}

void wire_pricing_question(Wire *wire, PricingQuestion *question, int rows)
{
    wire_int64(wire, &question->number);
    wire_bool(wire, &question->farkas);
    wire_int(wire, &question->depth);
    wire_bytes(wire, &question->data);
    wire_double(wire, &question->cutoff);
    wire_doubles(wire, &question->duals, rows);
    wire_array(wire, &question->cuts);
    for (int k = 0; k < question->cuts.count; k++) {
        wire_bytes(wire, &question->cuts.items[k].packed);
        wire_double(wire, &question->cuts.items[k].dual);
    }
    wire_variable_list(wire, &question->held);
}

void wire_pricing_answer(Wire *wire, PricingAnswer *answer)
{
    wire_int64(wire, &answer->number);
    wire_variable_list(wire, &answer->variables);
    wire_double(wire, &answer->bound);
    wire_bool(wire, &answer->cut_short);
}
