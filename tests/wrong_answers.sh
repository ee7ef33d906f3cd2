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

# In the last node k is fixed but basic, and 4e-8 from its value, which row f cannot bear once k is rounded.
case_a_fixed_integer_is_exactly_at_its_value() {
    solves 'status == "optimal" && near(objective, -2153.319365)' --seed 826 --{presolve,cuts,kernel}=off \
        --{conflicts,dual-proofs,node-probing,strong-branching,reduced-cost-fixing}=off <<'LP'
min -0.075 k - 743 m + 0 p + 0 q + 0 r + 0 n + 723 s - 0.0447 t
st
 a: 1017 <= 0.215 m + 389 r <= 1024
 b: -0.533 q - 0.168 n - 653 s >= -2236
 c: -464 p + 0.0204 r + 77.3 s >= -18577
 d: 18147 <= 0.13 p + 411 q <= 18164
 e: -59 <= -1.09 k - 0.0437 t <= -34
 f: 8174 <= 58.7 k + 46.2 p + 80.9 n <= 8206
bounds
 36 <= k <= 46
 -4 <= m <= -2
 39.02 <= p <= 41.02
 43.18 <= q <= 44.18
 r free
 -inf <= n <= 46
 -10.01 <= s <= -0.01
 t >= -6.15
general
 k m n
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
