#!/bin/bash
# coppice-cbc, by itself and under PuLP and Pyomo, which must get from it what they get from CBC. Arguments name
# the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"

COPPICE=$COPPICE-cbc
recent_python=${COPPICE_PYTHON_TOOLS:-$source_root/build-python}/bin/python
mpirun='mpirun --oversubscribe --bind-to none -np 2'
export PYTHONDONTWRITEBYTECODE=1
unset COPPICE_LAUNCHER

# passes PYTHON TOOL [TEST...]
passes() {
    timeout 90 "$1" "$source_root/tests/modelling/with_$2.py" "$COPPICE" "${@:3}" >out 2>err
}

case_the_pulp_of_debian() {
    passes /usr/bin/python3 pulp
}

if [[ -x $recent_python ]]; then
    case_a_recent_pulp() {
        passes "$recent_python" pulp
    }

    case_pyomo() {
        passes "$recent_python" pyomo
    }

    case_pyomo_under_mpirun() {
        COPPICE_LAUNCHER=$mpirun passes "$recent_python" pyomo test_names_of_the_model test_duals
    }
else
    echo "ok pyomo # SKIP there is no $recent_python"
fi

case_pulp_under_mpirun() {
    COPPICE_LAUNCHER=$mpirun passes /usr/bin/python3 pulp test_integer_models test_options_reach_the_solver \
        test_infeasible_and_unbounded test_limits
}

case_keywords_are_spelled_as_cbc_allows() {
    write_knapsack
    exits 0 -import knapsack.lp -SEC=60 --ratioG 0 maxN 1000 -Kernel off Branch -solu first.sol -quit -bad
    test ! -s err
    appears_once '^Optimal - objective value 31$' first.sol
    [[ $(awk 'NR > 1 { printf "%s %s %s,", $1, $2, $3 }' first.sol) == '0 a 1,2 c 1,' ]]
    exits 0 knapsack.lp -direction min -solve -solution stdout
    appears_once '^Optimal - objective value 10$' out
}

case_what_is_ignored_gets_a_warning() {
    write_knapsack
    exits 0 knapsack.lp -scaling geometric -unitTest -timeMode cpu pertV -5 -mips absent.sol -solve -sec 0 -solu best.sol
    local ignored
    for ignored in "'-scaling geometric'" "'-unitTest'" "'-timeMode cpu'" "'pertV -5'" 'the start' "'-sec 0'"; do
        appears_once "^coppice-cbc: warning: $ignored is ignored" err
    done
    appears_once '^Optimal' best.sol
}

# is_refused PATTERN ARGUMENT...
is_refused() {
    exits 2 "${@:2}"
    appears_once "^coppice-cbc: error: .*$1" err
    lacks '^Result' out
}

case_bad_calls_are_refused_before_the_solve() {
    write_knapsack
    is_refused absent.lp absent.lp -solve
    is_refused 'no model' -solve
    is_refused "must be a number, not 'soon'" knapsack.lp -sec soon -solve
    is_refused 'gap must be' knapsack.lp -ratio -1 -solve
    is_refused 'needs a value' knapsack.lp -solve -solution
    is_refused 'overwrite the model' knapsack.lp -solve -solution ./knapsack.lp
    is_refused 'cannot be written' knapsack.lp -solve -solution absent/best.sol
    is_refused 'put -solve before' knapsack.lp -solution best.sol
    COPPICE_LAUNCHER='mpirun; true' is_refused 'one simple command' knapsack.lp -solve
    COPPICE_LAUNCHER=$mpirun is_refused absent.lp absent.lp -solve
}

case_only_a_solve_is_launched_and_names_stay_text() {
    write_knapsack
    # shellcheck disable=SC2016 # not to be expanded
    local name='a $(b) *.lp'
    mv knapsack.lp "$name"
    COPPICE_LAUNCHER=absent-launcher exits 0 -stop
    COPPICE_LAUNCHER=absent-launcher exits 1 "$name" -solve
    appears_once "cannot run 'absent-launcher'" err
    COPPICE_LAUNCHER="env 'A=b c'" exits 0 "$name" -solve -solution "$name.sol"
    appears_once '^Optimal' "$name.sol"
}

case_the_address_of_the_live_view_is_printed() {
    write_knapsack
    exits 0 knapsack.lp -serve 0 -log 0 -solve || { grep -q libmicrohttpd err && return; }
    appears_once '^coppice-cbc: the live view is at http://127.0.0.1:[0-9]+/\?token=' err
}

case_an_interrupt_keeps_the_incumbent() {
    write_endless_model
    "$COPPICE" endless.lp -threads 1 -sec 45 -solve -solution best.sol >out 2>err &
    solver=$!
    await grep -qs 'heuristics\.\|rounding\|jump' out
    kill -TERM "$solver"
    wait "$solver"
    solver=
    appears_once '^Stopped on ctrl-c - objective value' best.sol
    "${COPPICE%-cbc}" check endless.lp best.sol
}

run_cases "$@"
