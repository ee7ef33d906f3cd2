#!/bin/bash
# Short seeded soaks: jobs that are killed and resumed, and ranks that are killed and stopped.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/long_jobs.sh
source "$(dirname "$0")/support/long_jobs.sh"

open_mpi_5=${COPPICE_OPEN_MPI_5:-$source_root/build-openmpi5}
# Without these the search of lseu lasts long enough to be hit.
weakly=(--{presolve,cuts,heuristics,kernel,propagation,reduced-cost-fixing,conflicts,dual-proofs}"=off")

case_killed_jobs_are_resumed_on_other_ranks() {
    soak job --seed 1 --faults 6 --optimum 1120 -- "$samples/lseu.mps" "${weakly[@]}"
    tallies kills 'checkpoints of a tree' solves
}

case_ranks_are_lost_under_open_mpi_4() {
    soak ranks --seed 2 --faults 4 --optimum 1120 -- "$samples/lseu.mps" "${weakly[@]}"
    tallies 'ranks killed' 'ranks stopped' 'masters or managers killed' solves
}

case_ranks_are_lost_under_open_mpi_5() {
    soak ranks --seed 3 --faults 4 --optimum 1120 \
        --mpirun "$open_mpi_5/bin/mpirun --with-ft ulfm --mca btl self,sm -x LD_LIBRARY_PATH=$open_mpi_5/lib" \
        -- "$samples/lseu.mps" "${weakly[@]}"
    tallies 'ranks killed' 'ranks stopped' 'masters or managers killed' solves
}

case_a_rank_that_never_wakes_does_not_hold_up_the_end() {
    local process
    mpirun --enable-recovery --oversubscribe --bind-to none -np 3 "$COPPICE" solve "$samples/lseu.mps" \
        "${weakly[@]}" --threads 1 --silence-limit 0.5 --json result.json >out 2>err </dev/null &
    solver=$!
    await grep -q relaxation out
    for process in $(<"/proc/$solver/task/$solver/children"); do
        ! grep -qzx PMIX_RANK=2 "/proc/$process/environ" || kill -s STOP "$process"
    done
    wait "$solver"
    solver=
    holds 'status == "optimal" && near(objective, 1120)'
}

if [[ ! -x $open_mpi_5/bin/mpirun ]]; then
    echo 'ok ranks_are_lost_under_open_mpi_5 # SKIP it is not installed'
    unset -f case_ranks_are_lost_under_open_mpi_5
fi
run_cases "$@"
