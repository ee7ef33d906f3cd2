/* The door from C to the class that wraps CLP. No exception passes it. One may leave CLP's objects with
 * pointers to what they have freed, so these live on the heap, where unwinding does not destroy them. */
#include <new>

#include <CoinPackedMatrix.hpp>

#include "lp/engine/clp.hpp"

namespace
{

template <typename Task> void guarded(SimplexMeter *meter, Task task)
{
    try {
        task();
    } catch (const std::bad_alloc &) {
        meter->out_of_memory = true;
    } catch (...) {
        return; /* the caller's result still says failure */
    }
}

constexpr bool same(int ours, ClpSimplex::Status theirs)
{
    return ours == theirs;
}

static_assert(same(STATUS_FREE, ClpSimplex::isFree) && same(STATUS_BASIC, ClpSimplex::basic) &&
                  same(STATUS_AT_UPPER, ClpSimplex::atUpperBound) &&
                  same(STATUS_AT_LOWER, ClpSimplex::atLowerBound) &&
                  same(STATUS_SUPERBASIC, ClpSimplex::superBasic) && same(STATUS_FIXED, ClpSimplex::isFixed),
              "C reads and writes CLP's statuses in place");

double draw_random(void *generator)
{
    return static_cast<CoinThreadRandom *>(generator)->randomDouble();
}

} // namespace

Clp *clp_create(SimplexVectors columns, const double *cost, int rows, const double *row_lower,
                const double *row_upper, SimplexMeter *meter)
{
    Clp *clp = nullptr;
    guarded(meter, [&] {
        clp = new Clp(meter);
        clp->configure();
        clp->loadProblem(columns.count, rows, columns.start, columns.index, columns.value, columns.lower,
                         columns.upper, cost, row_lower, row_upper);
    });
    return clp;
}

void clp_free(Clp *clp)
{
    delete clp;
}

LpView clp_view(Clp *clp)
{
    const CoinPackedMatrix &matrix = *clp->matrix();
    return {
        clp->numberColumns(),      clp->numberRows(),   matrix.getNumElements(),     matrix.getVectorStarts(),
        matrix.getVectorLengths(), matrix.getIndices(), matrix.getElements(),        clp->objective(),
        clp->rowLower(),           clp->rowUpper(),     clp->columnLower(),          clp->columnUpper(),
        clp->statusArray(),        draw_random,         clp->randomNumberGenerator()};
}

void clp_set_seed(Clp *clp, int seed)
{
    clp->setRandomSeed(seed);
}

void clp_add_rows(Clp *clp, SimplexVectors rows)
{
    guarded(clp->meter, [&] { clp->add_rows(rows); });
}

void clp_remove_rows(Clp *clp, const int *rows, int count)
{
    guarded(clp->meter, [&] { clp->deleteRows(count, rows); });
}

SimplexClaim clp_solve(Clp *clp, SimplexSettings settings)
{
    SimplexClaim claim = SIMPLEX_FAILED;
    guarded(clp->meter, [&] { claim = clp->solve_whole(settings); });
    return claim;
}

bool clp_find_interior_optimum(Clp *clp, double work_limit)
{
    bool found = false;
    guarded(clp->meter, [&] { found = clp->find_interior_optimum(work_limit); });
    return found;
}

const double *clp_values(const Clp *clp)
{
    return clp->getColSolution();
}

const double *clp_duals(const Clp *clp)
{
    return clp->dualRowSolution();
}

const double *clp_ray(const Clp *clp)
{
    return clp->internalRay();
}
