# shellcheck shell=bash
# What the tests of the program share. A case is a function named case_NAME, which runs in a folder of its own
# and fails at its first failing command. $COPPICE is the program.

source_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
COPPICE=$(realpath "${COPPICE:-$source_root/build/coppice}")
# shellcheck disable=SC2034
samples=$(pkg-config --variable=datadir coindatasample)
launcher=()
solver= # the process that a case has left running

# Runs the cases that are named, or else all.
run_cases() {
    local scratch names=("$@") name failed=0 outcome
    scratch=$(mktemp -d)
    ((${#names[@]} > 0)) || mapfile -t names < <(compgen -A function case_ | sed 's/^case_//')
    for name in "${names[@]}"; do
        mkdir "$scratch/$name"
        (
            set -eE
            trap 'echo "failed at line $LINENO of ${BASH_SOURCE[0]##*/}: $BASH_COMMAND"' ERR
            trap '[[ -z $solver ]] || kill "$solver"' EXIT
            cd "$scratch/$name"
            "case_$name"
        ) >"$scratch/$name.log" 2>&1
        outcome=$?
        if ((outcome == 0)); then
            echo "ok $name"
        else
            echo "not ok $name"
            tail -q -n 15 "$scratch/$name"{.log,/err,/out} 2>/dev/null | sed 's/^/# /'
            failed=1
        fi
    done
    rm -rf "$scratch"
    return "$failed"
}

# exits STATUS ARGUMENT...: runs the program, with its output in `out` and `err`.
exits() {
    local expected=$1 status=0
    shift
    timeout -k 5 50 "${launcher[@]}" "$COPPICE" "$@" >out 2>err </dev/null || status=$?
    ((status == expected)) || { echo "coppice $* exited with $status, not $expected" && return 1; }
}

# refuses PATTERN ARGUMENT...: the call is bad, and one error says why.
refuses() {
    local pattern=$1
    shift
    exits 2 "$@"
    appears_once '^coppice: error: ' err
    appears_once "^coppice: error: .*$pattern" err
    lacks '^Status' out
}

appears_once() {
    [[ $(grep -acE -- "$1" "$2") == 1 ]] || { echo "'$1' is not in $2 exactly once" && return 1; }
}

lacks() {
    [[ $(grep -acE -- "$1" "$2") == 0 ]] || { echo "'$1' is in $2" && return 1; }
}

# field KEY: a top-level value of result.json.
field() {
    sed -n "s/^  \"$1\": \"\?\([^\",]*\).*/\1/p" result.json
}

# holds CONDITION: in awk, on the keys of result.json; near(a, b) compares numbers.
holds() {
    local key variables=()
    for key in status objective bound gap nodes lp_iterations solutions workers ranks layout; do
        variables+=(-v "$key=$(field "$key")")
    done
    awk "${variables[@]}" "function near(a, b) { return a != \"null\" && (a - b) ^ 2 < 1e-10 }
        BEGIN { exit !($1) }" || { echo "not $1 with ${variables[*]}" && return 1; }
}

# ends_as STATUS MODEL [OPTION...]
ends_as() {
    local status=$1
    shift
    rm -f result.json
    exits 0 solve --json result.json "$@"
    holds "status == \"$status\""
}

# has_optimum VALUE MODEL [OPTION...]
has_optimum() {
    local value=$1
    shift
    ends_as optimal "$@"
    holds "near(objective, $value) && near(bound, $value) && near(gap, 0)"
}

# Starts a solve that will not end by itself, as $solver, and returns once it has saved a solution.
start_endless_solve() {
    write_endless_model
    rm -f best.sol result.json
    "${launcher[@]}" "$COPPICE" solve endless.lp --time-limit 45 --solution best.sol --json result.json "$@" \
        >out 2>err </dev/null &
    solver=$!
    await test -e best.sol
}

await() {
    local tries
    for ((tries = 0; tries < 2000; tries++)); do
        "$@" && return
        sleep 0.02
    done
    return 1
}

was_interrupted() {
    wait "$solver"
    solver=
    holds 'status == "interrupted" && bound <= objective'
    appears_once '^Status +interrupted$' out
    solution_matches endless.lp best.sol
}

# solution_matches MODEL SOLUTION: it is feasible, and has the objective of result.json.
solution_matches() {
    "$COPPICE" check "$1" "$2"
    holds "near(objective, $(sed -n 's/^=obj= //p' "$2"))"
}

# A market split problem: solutions are easy to find, and the proof is far out of reach.
write_endless_model() {
    print_market_split 7 60 1 >endless.lp
}

# Usage: print_market_split ROWS COLUMNS SEED
print_market_split() {
    awk -v rows="$1" -v columns="$2" -v state="$3" 'BEGIN {
        printf "Minimize\n miss:"
        for (i = 0; i < rows; i++) printf " + short%d", i
        print "\nSubject To"
        for (i = 0; i < rows; i++) {
            sum = 0
            for (j = 0; j < columns; j++) {
                state = state * 75 % 65537
                printf " + %d x%d\n", state % 99 + 1, j
                sum += state % 99 + 1
            }
            printf " + short%d = %d\n", i, sum / 2
        }
        print "Binaries"
        for (j = 0; j < columns; j++) print " x" j
        print "End"
    }'
}

# Its optimum is 31, at a = c = 1; its relaxation gives 33.
write_knapsack() {
    printf '%s\n' Maximize ' worth: 12 a + 11 b + 9 c + 10' 'Subject To' ' weight: 4 a + 4 b + 3 c <= 7.5' \
        Binaries ' a b c' End >knapsack.lp
}

# Its optimum is 36, at x = 2 and y = 6, where the rows have the duals 0, 1.5 and 1, and z costs 2 too much.
write_pure_lp() {
    printf '%s\n' Maximize ' 3 x + 5 y - z' 'Subject To' ' first: x <= 4' ' second: 2 y <= 12' \
        ' third: 3 x + 2 y + z <= 18' End >pure.lp
}

write_unbounded() {
    printf '%s\n' Maximize ' x + y' 'Subject To' ' 2 x - 3 y <= 1' ' 3 y - 2 x <= 4' Generals ' x y' End >unbounded.lp
}

# An unbounded relaxation, with rows on the binaries that only a search finds impossible.
write_infeasible_with_a_ray() {
    printf '%s\n' Maximize ' x' 'Subject To' ' x - y - a <= 1' ' a + b = 1' ' b + c = 1' ' a + c = 1' \
        Binaries ' a b c' End >ray.lp
}
