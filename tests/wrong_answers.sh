#!/bin/bash
# What cross-checking has found, each in a small model, and the scripts that found it.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"
export COPPICE PYTHONDONTWRITEBYTECODE=1

# solves CONDITION [OPTION...], for the LP file on standard input.
solves() {
    cat >model.lp
    exits 0 solve model.lp --threads 1 --json result.json "${@:2}"
    holds "$1"
}

# The proof needs row c, with a multiplier that is below the LP solver's tolerance.
case_a_tiny_farkas_multiplier_is_not_lost() {
    solves 'status == "infeasible"' <<'LP'
min x + y
st
 a: x - y >= 1
 b: y - 0.9999999999 x >= 0
 c: x - v <= 0
bounds
 v <= 10
end
LP
}

case_the_judge_catches_each_kind_of_wrong_answer() {
    PYTHONPATH=$source_root/scripts python3 "$source_root/tests/judge.py"
}

# invariance OPTIMUM, for p0033.
invariance() {
    printf 'name\tfile\tstatus\tobjective\np0033\t%s\toptimal\t%s\n' "$samples/p0033.mps" "$1" >set.tsv
    "$source_root/scripts/invariance.py" set.tsv --folder . >out
}

case_an_optimum_survives_rewriting_and_a_false_one_does_not() {
    invariance 3089
    appears_once '^1 models: optimal 3$' out
    for false_optimum in 3088 3090; do
        invariance "$false_optimum" && return 1
        appears_once '^1 models: failed 3$' out
    done
}

run_cases "$@"
