/* Writes one model with nonconvex cost curves twice: with an SOS2 for each curve, and with binaries in the
 * incremental form, whose relaxation is as strong. Each plant has a curve, and its output serves three
 * markets.
 *
 *     curves SETS.mps BINARIES.mps [CURVES [PIECES [MARKETS [SEED]]]] */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/base/random.h"
#include "coppice.h"

enum { MARKETS_OF_A_PLANT = 3 };
#define DEMAND_SHARE 0.4 /* of what all plants could supply */

typedef struct {
    int curves, pieces, markets, seed;
} Shape;

/* Economies of scale, with slopes that are up to 40% off the trend. */
static void draw_curve(Random *random, int pieces, double *x, double *y)
{
    double price = 8 + 4 * random_unit(random);
    x[0] = y[0] = 0;
    for (int k = 1; k <= pieces; k++) {
        double width = random_between(random, 2, 8), trend = price * (1.5 - (double)k / pieces);
        x[k] = x[k - 1] + width;
        y[k] = y[k - 1] + rint(width * trend * (0.6 + 0.8 * random_unit(random)));
    }
}

/* A piece has a share in [0, 1], and is begun only if a binary says that the one before it is full. */
static bool add_with_binaries(Coppice *coppice, int column, int pieces, const double *x, const double *y)
{
    int *shares = NEW(int, pieces + 1);
    double *widths = NEW(double, pieces + 1);
    bool good = true;
    for (int k = 0; good && k < pieces; k++) {
        shares[k] = coppice_column_count(coppice);
        widths[k] = x[k + 1] - x[k];
        good = !coppice_add_column(coppice, NULL, y[k + 1] - y[k], 0, 1, false);
        if (k > 0)
            good = good && !coppice_add_column(coppice, NULL, 0, 0, 1, true) &&
                   !coppice_add_row(coppice, NULL, -INFINITY, 0, 2, (int[]){shares[k], shares[k] + 1},
                                    (double[]){1, -1}) &&
                   !coppice_add_row(coppice, NULL, -INFINITY, 0, 2, (int[]){shares[k] + 1, shares[k - 1]},
                                    (double[]){1, -1});
    }
    shares[pieces] = column;
    widths[pieces] = -1;
    good = good && !coppice_add_row(coppice, NULL, 0, 0, pieces + 1, shares, widths);
    free(shares);
    free(widths);
    return good;
}

static bool build(Coppice *coppice, Shape shape, bool with_binaries)
{
    Random random = {(uint64_t)shape.seed};
    double *x = NEW(double, shape.pieces + 1), *y = NEW(double, shape.pieces + 1);
    double *yields = NEW(double, (size_t)shape.markets *shape.curves), *supply = NEW(double, shape.markets);
    int *plants = NEW(int, shape.curves);
    bool good = true;
    for (int plant = 0; good && plant < shape.curves; plant++) {
        draw_curve(&random, shape.pieces, x, y);
        for (int k = 0; k < MARKETS_OF_A_PLANT; k++) {
            int market = random_between(&random, 0, shape.markets - 1), yield = random_between(&random, 1, 9);
            yields[(size_t)market * shape.curves + plant] += yield;
            supply[market] += yield * x[shape.pieces];
        }
        plants[plant] = coppice_column_count(coppice);
        good = !coppice_add_column(coppice, NULL, 0, 0, x[shape.pieces], false) &&
               (with_binaries ? add_with_binaries(coppice, plants[plant], shape.pieces, x, y)
                              : !coppice_add_piecewise(coppice, NULL, COPPICE_OBJECTIVE, plants[plant],
                                                       shape.pieces + 1, x, y));
    }
    for (int market = 0; good && market < shape.markets; market++)
        good = !coppice_add_row(coppice, NULL, rint(DEMAND_SHARE * supply[market]), INFINITY, shape.curves,
                                plants, &yields[(size_t)market * shape.curves]);
    free(x);
    free(y);
    free(yields);
    free(supply);
    free(plants);
    return good;
}

static int argument(int count, char **words, int place, int otherwise)
{
    return place < count ? (int)strtol(words[place], NULL, 10) : otherwise;
}

int main(int count, char **words)
{
    Shape shape = {argument(count, words, 3, 200), argument(count, words, 4, 20),
                   argument(count, words, 5, 3), argument(count, words, 6, 1)};
    if (count < 3 || shape.curves < 1 || shape.pieces < 1 || shape.markets < 1) {
        fputs("usage: curves SETS.mps BINARIES.mps [CURVES [PIECES [MARKETS [SEED]]]]\n", stderr);
        return 2;
    }
    for (int form = 0; form < 2; form++) {
        Coppice *coppice = coppice_create();
        bool written =
            coppice && build(coppice, shape, form == 1) && !coppice_write_model(coppice, words[1 + form]);
        if (!written)
            fprintf(stderr, "curves: %s\n", coppice ? coppice_error(coppice) : "out of memory");
        coppice_free(coppice);
        if (!written)
            return 1;
    }
    return 0;
}
