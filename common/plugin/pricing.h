/* One round of pricing, as a question and an answer that need nothing else, so that another rank can give it.
 */
#pragma once

#include "common/plugin/variables.h"

/* Multipliers are in the minimising sense. */
typedef struct {
    bool farkas; /* they are a ray, so costs count as 0 */
    int depth;
    Bytes data;
    double cutoff;
    double *duals; /* one for each row of the original model */
    CutList cuts;  /* those with a packed form and a dual */
    DoubleArray cut_duals;
    VariableList held; /* attractive, but kept back by an upper bound in the LP */
} PricingQuestion;

typedef struct {
    VariableList variables;
    double bound;   /* on the sum of reduced cost times value, over all variables but the held ones */
    bool cut_short; /* so that finding no variable proves nothing */
} PricingAnswer;

PricingAnswer plugin_price(PluginInstance *instance, const PricingQuestion *question);
void pricing_question_free(PricingQuestion *question);
