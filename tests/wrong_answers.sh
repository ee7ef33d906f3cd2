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

# The simplex method leaves row e off by 1e-14 of its terms, which is more than a solution may be.
case_a_row_of_large_terms_is_met_to_the_tolerance() {
    solves 'status == "optimal" && near(objective, -456952.59)' --seed 781 --{heuristics,presolve,kernel}=off \
        --{restarts,symmetry,conflicts,dual-proofs,node-probing,reduced-cost-fixing,granularity,clique-table}=off <<'LP'
min -124438.01 x0 - 26320.39 x1 + 0 x2 - 86480.19 x3 + 0 x4 + 0 x5 + 0 x6 - 140752.83 x7 - 102.37101 x8 + 0 x9
 - 42319.34 x10 - 15967586 x11 - 62350.88 x12
st
 a: 250 x9 <= 0
 b: 4 x0 - x1 <= 0
 c: 46531.07 x0 + 4123.74375 x1 + 39865.445 x3 - 25133.095 x4 + 269494.5 x5 - 4710.035 x6 - 37661.115 x7
  + 13344.61 x10 + 1519279.5 x11 + 28927.25 x12 <= 64455.845
 d: 39080700 x0 - 395222.5 x1 + 59261910 x2 - 9486610 x3 - 22554350 x4 + 5962099000 x5 + 12605610 x6
  + 69594960 x7 + 50264.49 x8 + 13041710 x9 + 6257238000 x11 + 43291050 x12 <= 412785310
 e: 87015200 x0 + 21333297.5 x1 + 891110 x2 + 32197490 x3 + 68162100 x4 + 2595793000 x5 + 91830750 x6
  + 83216060 x7 + 25033.55 x8 + 24326905 x9 + 39938940 x10 + 7334490000 x11 + 13057540 x12 <= 363264320
 f: 0.0025 x1 + 0.00001 x8 <= 0.01
 g: 4 x2 + 4 x4 + 4 x7 + 400 x11 <= 4
bounds
 x1 <= 4
 x4 <= 1
 x5 <= 0.01
 x6 <= 1
 x8 <= 1000
 x9 <= 4
 x11 <= 0.01
binary
 x0 x2 x3 x7 x10 x12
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
