/* CLP's simplex class, with the calls that need its protected members. */
#pragma once

#include <algorithm>
#include <cmath>

#include <ClpSimplex.hpp>

#include "lp/engine/clp.h"

struct Clp : ClpSimplex {
  public:
    explicit Clp(SimplexMeter *shared) : meter(shared)
    {
    }

    void configure();
    void add_rows(SimplexVectors rows);
    SimplexClaim solve_whole(SimplexSettings settings);
    bool find_interior_optimum(double work_limit);

    /* Books one of CLP's iterations, and says whether to stop. */
    bool after_iteration();

    SimplexMeter *const meter;

  private:
    int variables() const
    {
        return numberColumns_ + numberRows_;
    }

    void start_from(const double *point);
    SimplexClaim claim_of_whole_solve() const;
};
