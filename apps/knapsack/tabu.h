/* The plugin's main heuristic: many short tabu searches, each among the choices of one size, on a core of the
 * items that the LP for that size leaves in doubt. */
#pragma once

#include "packing.h"

typedef struct Tabu Tabu;

/* Borrows the packing, as scratch. `size` is the root LP's number of items. */
Tabu *tabu_create(CoppiceCall *call, Packing *packing, double size);
/* Accepts NULL. */
void tabu_free(Tabu *tabu);
/* One search, which submits what it finds. Returns false if no size can improve on the incumbent. */
bool tabu_run(CoppiceCall *call, Tabu *tabu);
/* The binary logarithm of how many choices the LPs' reduced costs cannot rule out, roughly. */
double tabu_bits_of_doubt(CoppiceCall *call, const Tabu *tabu);
