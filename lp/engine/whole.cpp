/* CLP as it comes: silent, watched, and with all of its own set-up and clean-up round each solve. */
#include <climits>

#include <ClpDualRowSteepest.hpp>
#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>

#include "lp/engine/clp.hpp"

namespace
{

constexpr int PERTURB_IF_NEEDED = 50, AUTOMATIC_SCALING = 3; /* CLP's codes */

/* Work of an iteration, for each of the things named. */
constexpr int64_t ITERATION_WORK = 400, ROW_WORK = 2, FACTOR_ENTRY_WORK = 2, CANDIDATE_WORK = 8;
constexpr double DENSE_ROW_WORK = 48, PRICED_ENTRY_WORK = 2.4;
constexpr double PRIMAL_ROW_DENSITY = 0.4; /* a guess */

/* Dual steepest edge, with a note of how dense the last iteration was. */
struct SteepestEdge : ClpDualRowSteepest {
    ClpDualRowPivot *clone(bool /* copy_data */) const override
    {
        return new SteepestEdge;
    }

    double updateWeights(CoinIndexedVector *row, CoinIndexedVector *spare, CoinIndexedVector *other_spare,
                         CoinIndexedVector *column) override
    {
        row_density = static_cast<double>(row->getNumElements()) / model_->numberRows();
        candidates = model_->columnArray(0)->getNumElements();
        return ClpDualRowSteepest::updateWeights(row, spare, other_spare, column);
    }

    double row_density = 0;
    int candidates = 0;
};

struct Watcher : ClpEventHandler {
    explicit Watcher(Clp *watched) : clp(watched)
    {
    }

    ClpEventHandler *clone() const override
    {
        return new Watcher(*this);
    }

    int event(Event event) override
    {
        return event == endOfIteration && clp->after_iteration() ? 0 : -1;
    }

    Clp *clp;
};

} // namespace

void Clp::configure()
{
    Watcher watcher(this);
    SteepestEdge steepest_edge;
    passInEventHandler(&watcher);
    setDualRowPivotAlgorithm(steepest_edge);
    setLogLevel(0);
    scaling(0);
}

bool Clp::after_iteration()
{
    int64_t factor_entries = static_cast<int64_t>(factorization_->numberElementsL()) +
                             factorization_->numberElementsU() + factorization_->numberElementsR();
    const SteepestEdge &last = *static_cast<SteepestEdge *>(dualRowPivot_);
    double along_row = DENSE_ROW_WORK * numberRows_ + PRICED_ENTRY_WORK * matrix_->getNumElements();
    meter->iterations++;
    return simplex_meter_add(
        meter, ITERATION_WORK + ROW_WORK * numberRows_ + CANDIDATE_WORK * last.candidates +
                   FACTOR_ENTRY_WORK * factor_entries + static_cast<int64_t>(last.row_density * along_row));
}

void Clp::add_rows(SimplexVectors rows)
{
    addRows(rows.count, rows.lower, rows.upper, rows.start, rows.index, rows.value);
    std::fill(status_ + variables() - rows.count, status_ + variables(), basic);
}

SimplexClaim Clp::claim_of_whole_solve() const
{
    static const SimplexClaim claims[] = {SIMPLEX_OPTIMAL, SIMPLEX_INFEASIBLE, SIMPLEX_UNBOUNDED,
                                          SIMPLEX_STOPPED, SIMPLEX_FAILED,     SIMPLEX_STOPPED};
    return problemStatus_ >= 0 && problemStatus_ <= 5 ? claims[problemStatus_] : SIMPLEX_FAILED;
}

SimplexClaim Clp::solve_whole(SimplexSettings settings)
{
    whatsChanged_ = specialOptions_ = moreSpecialOptions_ = 0;
    perturbation_ = PERTURB_IF_NEEDED;
    delete[] ray_;
    ray_ = nullptr;
    scaling(settings.scale ? AUTOMATIC_SCALING : 0);
    setPrimalTolerance(settings.tolerance);
    setDualTolerance(settings.tolerance);
    setMaximumIterations(static_cast<int>(std::min<int64_t>(settings.iteration_limit, INT_MAX)));
    SteepestEdge &steepest_edge = *static_cast<SteepestEdge *>(dualRowPivot_);
    steepest_edge.clearArrays();
    steepest_edge.row_density = PRIMAL_ROW_DENSITY;
    steepest_edge.candidates = numberColumns_ / 2;
    if (settings.method == SIMPLEX_DUAL)
        dual();
    else
        primal(settings.method == SIMPLEX_CROSSOVER);
    for (int k = 0; k < variables(); k++)
        status_[k] = getStatus(k); /* without CLP's flags */
    return claim_of_whole_solve();
}
