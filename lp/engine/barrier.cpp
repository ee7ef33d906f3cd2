/* CLP's interior-point method, under the meter. Its ordering and each of its Cholesky factorisations run
 * without a poll, so it gives up on an LP where one of them would take long. */
#include <ClpCholeskyBase.hpp>
#include <ClpInterior.hpp>

#include "lp/engine/clp.hpp"

namespace
{

constexpr double MOST_PRODUCTS = 5e7; /* in forming AA' */
constexpr int MOST_ROWS = 50000;
constexpr int MOST_ITERATIONS = 100;
/* CLP aborts if its iterates run off to infinity, so they are bounded and watched. */
constexpr double BOX = 1e7, DIVERGENCE = 1e13, SHORTEST_STEP = 1e-5;
constexpr double NEAR_BOUND = 1e-7;

struct Interior : ClpInterior {
    bool is_diverging() const
    {
        bool stalled = numberIterations_ > 0 && std::min(actualPrimalStep_, actualDualStep_) < SHORTEST_STEP;
        return stalled || std::max(solutionNorm_, objectiveNorm_) > DIVERGENCE;
    }
};

struct MeteredCholesky : ClpCholeskyBase {
    MeteredCholesky(SimplexMeter *shared, double products, double limit)
        : meter(shared), work(products), work_limit(limit)
    {
    }

    int symbolic() override
    {
        if (simplex_meter_add(meter, WORK_BETWEEN_POLLS) || ClpCholeskyBase::symbolic() != 0)
            return 1;
        for (int row = 0; row < numberRows_; row++) {
            double length = choleskyStart_[row + 1] - choleskyStart_[row];
            work += length * length / 4;
        }
        return work > work_limit;
    }

    int factorize(const CoinWorkDouble *diagonal, int *dropped_rows) override
    {
        meter->iterations++;
        if (simplex_meter_add(meter, static_cast<int64_t>(work) + WORK_BETWEEN_POLLS / 10) ||
            static_cast<Interior *>(model_)->is_diverging())
            model_->setMaximumBarrierIterations(0);
        return ClpCholeskyBase::factorize(diagonal, dropped_rows);
    }

    SimplexMeter *meter;
    double work, work_limit;
};

} // namespace

bool Clp::find_interior_optimum(double work_limit)
{
    double products = 0;
    for (int column = 0; column < numberColumns_; column++)
        products += static_cast<double>(matrix_->getVectorLength(column)) * matrix_->getVectorLength(column);
    if (products > std::min(MOST_PRODUCTS, work_limit) || numberRows_ > MOST_ROWS)
        return false;
    for (int column = 0; column < numberColumns_; column++)
        if (columnLower_[column] >= BOX || columnUpper_[column] <= -BOX)
            return false;
    auto *interior = new Interior; /* not to be destroyed by an exception */
    interior->setLogLevel(0);
    interior->loadProblem(*matrix_, columnLower_, columnUpper_, objective(), rowLower_, rowUpper_);
    for (int column = 0; column < numberColumns_; column++)
        interior->setColumnBounds(column, std::max(columnLower_[column], -BOX),
                                  std::min(columnUpper_[column], BOX));
    interior->setCholesky(new MeteredCholesky(meter, products, work_limit));
    interior->setMaximumBarrierIterations(MOST_ITERATIONS);
    interior->primalDual();
    const double *point = interior->primalColumnSolution();
    auto is_moderate = [](double value) { return std::fabs(value) < BOX / 2; };
    bool found = !meter->interrupted && interior->numberIterations() > 0 && interior->status() <= 0 &&
                 std::all_of(point, point + numberColumns_, is_moderate);
    if (found)
        start_from(point);
    delete interior;
    return found;
}

/* The slack basis, with each column that is away from its bounds left there for the crossover to push. */
void Clp::start_from(const double *point)
{
    for (int column = 0; column < numberColumns_; column++) {
        double lower = columnLower_[column], upper = columnUpper_[column], value = point[column];
        Status status = value < lower + NEAR_BOUND   ? atLowerBound
                        : value > upper - NEAR_BOUND ? atUpperBound
                                                     : superBasic;
        status_[column] = status;
        columnActivity_[column] = status == atLowerBound ? lower : status == atUpperBound ? upper : value;
    }
    std::fill(status_ + numberColumns_, status_ + variables(), basic);
    std::fill_n(rowActivity_, numberRows_, 0);
    matrix_->times(1, columnActivity_, rowActivity_);
}
