/* Rounds of pricing at the node in hand: the duals that the plugin is asked about, and what its answer
 * proves. */
#pragma once

#include "common/plugin/pricing.h"
#include "lp/pricing/restricted.h"

typedef enum {
    PRICED_SOME,    /* the LP has new variables */
    PRICED_OUT,     /* no variable would change the LP's verdict */
    PRICED_ASKEW,   /* smoothed duals found nothing for the LP, so its own are to be asked about */
    PRICED_IN_PART, /* pricing was cut short */
} PricingVerdict;

typedef struct {
    Restricted *restricted;
    bool farkas, smoothed;
    DoubleArray duals; /* that were asked about, one for each row of the LP */
    double lp_part;    /* of their Lagrangian bound */
    /* Wentges' smoothing: the duals of the best bound since the rows last changed. */
    DoubleArray centre;
    double centre_bound;
    double objective_at_purge;
} PricingRound;

void round_free(PricingRound *round);
/* The LP's rows have changed, or the node. */
void round_forget_centre(PricingRound *round);

/* After an LP that is optimal, or infeasible with a ray. */
PricingQuestion round_ask(PricingRound *round, bool farkas, bool may_smooth);
/* Raises the node's bound as far as the answer proves. */
PricingVerdict round_take_answer(PricingRound *round, const PricingAnswer *answer);
