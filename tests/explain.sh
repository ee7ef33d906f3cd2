#!/bin/bash
# The command `explain`. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"

case_the_conflict_is_listed_by_name_and_written() {
    exits 0 explain "$source_root/examples/overbooked.lp" --conflict conflict.lp
    appears_once '^  orders: chairs \+ tables >= 40$' out
    appears_once '^  tables >= 12$' out
    appears_once 'has 2 row sides, 1 bound\.$' out
    appears_once '^It is irreducible' out
    lacks 'varnish' conflict.lp
    ends_as infeasible conflict.lp
}

case_two_peers_confirm_the_conflicts() {
    write_infeasible_with_a_ray
    awk 'BEGIN {
        print "Minimize\n 0 in11\nSubject To"
        for (p = 1; p <= 4; p++) {
            printf " in%d1 + in%d2 + in%d3 >= 1\n", p, p, p
            for (hole = 1; hole <= 3; hole++) {
                binaries = binaries " in" p hole
                for (q = 1; q < p; q++) printf " in%d%d + in%d%d <= 1\n", p, hole, q, hole
            }
        }
        print "Binaries\n" binaries "\nEnd"
    }' >pigeons.lp
    "$source_root/scripts/confirm-conflicts" ray.lp pigeons.lp "$samples"/{galenet,exmip1.5}.mps >out
    [[ $(grep -cE 'irreducible +infeasible +infeasible$' out) == 4 ]]
}

case_a_feasible_model_has_no_conflict_and_leaves_the_file_alone() {
    write_unbounded
    echo kept >conflict.lp
    exits 0 explain unbounded.lp --conflict conflict.lp
    appears_once '^The model has a solution' out
    appears_once '^kept$' conflict.lp
}

case_a_time_limit_is_owned_up_to() {
    exits 0 explain "$samples/galenet.mps" --time-limit 0
    appears_once '^The time limit was reached' out
    lacks 'irreducible' out
}

case_bad_files_are_refused_before_any_work() {
    write_infeasible_with_a_ray
    refuses 'would overwrite the input' explain ray.lp --conflict ./ray.lp
    refuses 'must end in .mps or .lp' explain ray.lp --conflict conflict.txt
    test ! -s out
    refuses 'absent.lp' explain absent.lp
    refuses "does not take --solution" explain ray.lp --solution best.sol
}

case_under_mpirun_it_is_printed_once() {
    launcher=(mpirun --oversubscribe --bind-to none -np 2)
    exits 0 explain "$source_root/examples/overbooked.lp"
    appears_once '^It is irreducible' out
}

run_cases "$@"
