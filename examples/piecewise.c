/* Buys 700 tonnes from three suppliers whose prices fall, and rise again, with the size of the order.
 *
 *     cc piecewise.c $(pkg-config --cflags --libs coppice) -o piecewise */
#include <coppice.h>
#include <math.h>
#include <stdio.h>

enum { SUPPLIERS = 3, BREAKPOINTS = 4 };

static const struct {
    const char *name, *curve;
    double tonnes[BREAKPOINTS], price[BREAKPOINTS]; /* of a whole order of that size */
} suppliers[SUPPLIERS] = {
    {"north", "north_price", {0, 100, 300, 500}, {0, 1200, 2800, 3900}},
    {"east", "east_price", {0, 150, 250, 400}, {0, 1350, 1950, 3600}},
    {"south", "south_price", {0, 50, 200, 450}, {0, 800, 2000, 3500}},
};

/* Each function appends columns of its own, so the orders come first and keep the numbers 0, 1 and 2. */
static bool build(Coppice *coppice)
{
    for (int k = 0; k < SUPPLIERS; k++)
        if (coppice_add_column(coppice, suppliers[k].name, 0, 0, INFINITY, false))
            return false;
    for (int k = 0; k < SUPPLIERS; k++)
        if (coppice_add_piecewise(coppice, suppliers[k].curve, COPPICE_OBJECTIVE, k, BREAKPOINTS,
                                  suppliers[k].tonnes, suppliers[k].price))
            return false;
    /* East takes no order below 260 tonnes, and charges 100 for a delivery. */
    return !coppice_set_semicontinuous(coppice, 1, 260, 100) &&
           !coppice_add_row(coppice, "need", 700, INFINITY, SUPPLIERS, (int[]){0, 1, 2}, (double[]){1, 1, 1});
}

int main(void)
{
    Coppice *coppice = coppice_create();
    if (!coppice)
        return 1;
    bool solved = build(coppice) && !coppice_solve(coppice);
    if (solved) {
        printf("%s: cost %g", coppice_status_name(coppice_status(coppice)), coppice_objective(coppice));
        for (int k = 0; coppice_values(coppice) && k < SUPPLIERS; k++)
            printf(", %.0f from %s", fabs(coppice_values(coppice)[k]), suppliers[k].name);
        printf("\n");
    } else {
        fprintf(stderr, "%s\n", coppice_error(coppice));
    }
    coppice_free(coppice);
    return !solved;
}
