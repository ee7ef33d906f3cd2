/* One round of pricing, as a question and an answer that need nothing else, so that another rank can give it.
 */
#pragma once

#include "common/model/variable.h"

typedef struct {
    Bytes packed;
    double dual;
} CutDual;

/* Multipliers are in the minimising sense. */
typedef struct {
    int64_t number;
    bool farkas; /* they are a ray, so costs count as 0 */
    int depth;
    Bytes data;
    double cutoff;
    double *duals; /* one for each row of the original model */
    ARRAY(CutDual) cuts;
    VariableList held; /* attractive, but kept back by an upper bound in the LP */
} PricingQuestion;

typedef struct {
    int64_t number;
    VariableList variables;
    double bound;   /* on the sum of reduced cost times value, over all variables but the held ones */
    bool cut_short; /* so that finding no variable proves nothing */
} PricingAnswer;

void pricing_question_free(PricingQuestion *question);
void wire_pricing_question(Wire *wire, PricingQuestion *question, int rows);
void wire_pricing_answer(Wire *wire, PricingAnswer *answer);
