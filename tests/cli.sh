#!/bin/bash
# The program from end to end, on threads. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"

p0033=$samples/p0033.mps

case_help_and_version() {
    exits 0 --help
    appears_once '--time-limit SECONDS' out
    exits 0 solve --no-such-flag -h
    appears_once '^Usage' out
    exits 0 --version
    appears_once '^coppice [0-9]+\.[0-9]+\.[0-9]+$' out
}

case_options_are_listed() {
    exits 0 options
    appears_once '^kernel +auto +auto\|off\|always ' out
    appears_once '^pool.max-bytes +64M ' out
    appears_once '^cuts.gomory +on ' out
}

case_the_options_page_is_current() {
    exits 0 options --markdown
    diff out "$source_root/docs/options.md" ||
        { echo "run: build/coppice options --markdown >docs/options.md" && false; }
}

case_bad_calls_are_refused() {
    refuses 'command is missing'
    refuses "did you mean 'solve'" sovle "$p0033"
    refuses "did you mean 'solve model.mps'" model.mps
    refuses 'file is missing' solve
    refuses 'file is missing' check "$p0033"
    refuses "unexpected 'more'" solve "$p0033" more
    refuses "did you mean '--time-limit'" solve "$p0033" --time-limt 5
    refuses "did you mean '--solution'" solve "$p0033" --solutoin=x
    refuses "did you mean '--quiet'" solve "$p0033" -quiet
    refuses "did you mean 'split'" solve "$p0033" --layout spilt
    refuses "did you mean 'kernel'" solve "$p0033" --set kernal=off
    refuses 'needs NAME=VALUE' solve "$p0033" --set kernel
    refuses 'needs a value' solve "$p0033" --gap
    refuses 'needs a value' solve "$p0033" --json --quiet
    refuses 'takes no value' solve "$p0033" --quiet=yes
    refuses "time-limit must be .* not '-1'" solve "$p0033" --time-limit -1
    refuses 'does not take --json' check "$p0033" best.sol --json result.json
    refuses 'split layout' solve "$p0033" --layout split --threads 4
}

case_bad_files_are_refused_by_name_and_line() {
    refuses missing.mps solve missing.mps --json result.json
    : >empty.mps
    refuses empty.mps solve empty.mps --json result.json
    head -n 60 "$p0033" >short.mps
    refuses short.mps solve short.mps --json result.json
    printf '%s\n' NAME ROWS ' N cost' COLUMNS ' x cost nan' ENDATA >nan.mps
    refuses 'nan.mps:5' solve nan.mps --json result.json
    echo 'nobody 1' >start.sol
    refuses 'start.sol:1' solve "$p0033" --start start.sol --json result.json
    printf '%s\n' '# fine' 'gap = 0' 'kernel = of' >bad.options
    refuses "bad.options:3: .*did you mean 'off'" solve "$p0033" --options bad.options --json result.json
    [[ ! -e result.json ]]
}

case_outputs_are_checked_before_the_search() {
    write_endless_model
    cp endless.lp copy.lp
    ln -s endless.lp link.lp
    refuses nowhere/best.sol solve endless.lp --solution nowhere/best.sol
    refuses 'cannot write' solve endless.lp --json .
    refuses overwrite solve endless.lp --solution ./endless.lp
    refuses overwrite solve endless.lp --json link.lp
    refuses overwrite convert endless.lp link.lp
    refuses 'share one file' solve endless.lp --json both --solution ./both
    refuses 'cannot be the scratch folder' solve endless.lp --scratch copy.lp
    refuses 'no duals' solve endless.lp --duals duals
    cmp endless.lp copy.lp
}

case_a_full_disk_fails_but_keeps_the_other_outputs() {
    exits 1 solve "$p0033" --solution /dev/full --json result.json
    appears_once '^coppice: error: /dev/full' err
    holds 'near(objective, 3089)'
}

case_a_minimum_is_logged_saved_and_checked() {
    has_optimum 3089 "$p0033" --solution best.sol --threads 1
    holds 'workers == 1 && solutions >= 1'
    solution_matches "$p0033" best.sol
    appears_once '^Model +16 rows, 33 columns \(33 binary' out
    grep -qE '^ +Time +Nodes +Open +Incumbent +Bound +Gap +Found by$' out
    grep -qE '^ +[0-9.]+s .* 3089 .*  [a-z]' out
    appears_once '^Objective +3089$' out
    appears_once '^worker +1 ' out
    [[ ! -s err && $(field version) == $("$COPPICE" --version | cut -d ' ' -f 2) ]]
}

case_a_maximum_is_shown_in_its_own_sense() {
    write_knapsack
    has_optimum 31 knapsack.lp --solution best.sol
    appears_once '^Bound +31$' out
    [[ $(<best.sol) == $'=obj= 31\na 1\nc 1' ]]
}

case_each_layout_on_threads() {
    has_optimum 7615 "$samples/p0201.mps" --threads=3 --layout=compact --cut-pools=2
    holds 'workers == 3 && layout == "compact"'
    appears_once '^pool +2 ' out
    has_optimum 3089 "$p0033" --threads 7 --layout split
    holds 'workers == 2 && layout == "split"'
    has_optimum 3089 "$p0033" --layout split
    holds 'ranks >= 5'
}

case_threads_follow_the_affinity_mask() {
    launcher=(taskset -c "$(sed -n 's/^Cpus_allowed_list:\s*\([0-9]*\).*/\1/p' /proc/self/status)")
    has_optimum 3089 "$p0033"
    holds 'workers == 1'
}

case_the_last_of_a_repeated_option_wins() {
    printf '%s\n' 'threads = 3  # a comment' '' 'kernel off' | gzip >some.options.gz
    has_optimum 3089 "$p0033" --threads 1 --options some.options.gz
    holds 'workers == 3'
    appears_once '^Option +kernel = off$' out
    has_optimum 3089 "$p0033" --options some.options.gz --set threads=2 --kernel auto
    holds 'workers == 2'
    lacks '^Option +kernel' out
}

case_one_thread_repeats_itself() {
    has_optimum 1120 "$samples/lseu.mps" --threads 1 --seed 7
    local effort
    effort="nodes == $(field nodes) && lp_iterations == $(field lp_iterations)"
    has_optimum 1120 "$samples/lseu.mps" --threads 1 --seed 7
    holds "$effort"
}

case_quiet_prints_nothing() {
    has_optimum 3089 "$p0033" --quiet
    [[ ! -s out && ! -s err ]]
}

case_limits() {
    write_endless_model
    ends_as time_limit endless.lp --time-limit 0.3
    ends_as time_limit endless.lp --time-limit 0
    holds 'objective == "null" && bound == "null" && gap == "null" && nodes == 0'
    ends_as node_limit endless.lp --node-limit 500 --threads 2
    holds 'nodes >= 500 && bound != "null"'
    ends_as node_limit endless.lp --node-limit 0
    holds 'nodes == 0'
    ends_as solution_limit endless.lp --solution-limit 2 --solution best.sol
    holds 'solutions >= 2'
    solution_matches endless.lp best.sol
}

case_a_gap_ends_the_search_with_an_honest_bound() {
    write_endless_model
    ends_as optimal endless.lp --absolute-gap 11000 # no solution costs more, so the first will do
    holds 'objective > 0 && bound <= 1e-6 && objective - bound <= 11000'
    ends_as optimal "$samples/lseu.mps" --gap 0.2 --threads 1
    holds 'bound <= 1120 && objective >= 1120 && gap > 0 && gap <= 0.2'
    write_knapsack
    ends_as optimal knapsack.lp --gap 0.5
    holds 'bound >= 31 && objective <= 31 && gap <= 0.5'
}

case_a_start_becomes_the_incumbent() {
    write_knapsack
    echo 'b 1' >best.sol
    ends_as node_limit knapsack.lp --start best.sol --node-limit 0 --presolve off
    holds 'near(objective, 21)'
    appears_once ' 21 .* start$' out
    has_optimum 31 knapsack.lp --start best.sol --solution best.sol
    has_optimum 31 knapsack.lp --start best.sol --solution again.sol
    holds 'solutions == 0'
    cmp best.sol again.sol
}

case_an_infeasible_start_is_only_a_warning() {
    write_knapsack
    printf '%s\n' 'a 1' 'b 1' >start.sol
    has_optimum 31 knapsack.lp --start start.sol --quiet
    appears_once '^coppice: warning: .*row weight is 8, 0.5 above its upper bound of 7.5$' err
    appears_once 'has been repaired' err
    appears_once '"source": "start-repair"' result.json
    appears_once '^      "objective": 31' result.json
    appears_once '"primal_integral": [0-9]' result.json
}

case_check_names_the_worst_violation() {
    write_knapsack
    echo 'a 1' >point.sol
    exits 0 check knapsack.lp point.sol
    appears_once '^feasible, with objective 22$' out
    echo 'a 0.999' >point.sol
    exits 1 check knapsack.lp point.sol
    appears_once 'column a is 0.999, which is not an integer' out
    exits 0 check knapsack.lp point.sol --integrality-tolerance 0.01
    printf '%s\n' 'a 0.999' 'b -2' >point.sol
    exits 1 check knapsack.lp point.sol
    appears_once 'column b is -2, 2 below its lower bound of 0' out
    refuses missing.sol check knapsack.lp missing.sol
}

case_a_converted_model_has_the_same_optimum() {
    write_knapsack
    exits 0 convert knapsack.lp converted.mps.gz
    exits 0 convert converted.mps.gz back.lp
    has_optimum 31 converted.mps.gz
    has_optimum 31 back.lp
    refuses model.txt convert knapsack.lp model.txt
}

case_convert_takes_options() {
    printf '%s\n' Maximize ' x + 2 y' 'Subject To' ' x + y <= 3' Bounds ' y <= 1' SOS ' one: S1:: x:1 y:2' End >set.lp
    exits 0 convert set.lp marked.mps --sos-markers on
    appears_once SETORG marked.mps
    has_optimum 3 marked.mps
    printf '%s\n' 'NAME: fleet' 'TYPE: CVRP' 'DIMENSION: 3' 'EDGE_WEIGHT_TYPE: EUC_2D' 'CAPACITY: 9' NODE_COORD_SECTION \
        '1 0 0' '2 0 3' '3 4 0' DEMAND_SECTION '1 0' '2 1' '3 1' >fleet.vrp
    exits 0 convert fleet.vrp fleet.lp --plugin routing --set routing.vehicles=2
    appears_once '= 4$' fleet.lp
}

case_the_smallest_models() {
    printf '%s\n' NAME ROWS ' N cost' COLUMNS RHS ' rhs cost -4' ENDATA >nothing.mps
    has_optimum 4 nothing.mps --solution best.sol
    [[ $(<best.sol) == '=obj= 4' ]]
    printf '%s\n' NAME ROWS ' N cost' ' G impossible' COLUMNS RHS ' rhs impossible 1' ENDATA >no-columns.mps
    ends_as infeasible no-columns.mps
    printf '%s\n' Minimize ' x' 'Subject To' ' 2 x >= 3' Generals ' x' End >one.lp
    has_optimum 2 one.lp --threads 4
    has_optimum 2 one.lp --threads 4 --presolve off
}

case_unbounded_and_infeasible_are_told_apart() {
    write_unbounded
    write_infeasible_with_a_ray
    printf '%s\n' Minimize ' - x' 'Subject To' ' x - y <= 1' End >unbounded-lp.lp
    printf '%s\n' Minimize ' - x' 'Subject To' ' y + z <= 1' ' y + z >= 2' End >infeasible-lp.lp
    local presolve
    for presolve in on off; do
        ends_as unbounded unbounded.lp --presolve "$presolve" --solution point.sol
        holds 'objective == "null" && bound == "null"'
        exits 0 check unbounded.lp point.sol
        ends_as infeasible ray.lp --presolve "$presolve" --solution none.sol
        holds 'objective == "null" && bound == "null"'
    done
    ends_as unbounded unbounded.lp --start point.sol
    ends_as unbounded unbounded-lp.lp
    ends_as infeasible infeasible-lp.lp --duals none.duals
    [[ ! -e none.sol && ! -e none.duals ]]
}

case_an_lp_has_duals_even_from_an_optimal_start() {
    write_pure_lp
    has_optimum 36 pure.lp --solution best.sol
    has_optimum 36 pure.lp --start best.sol --duals duals --gap 0.1
    [[ $(awk 'NF == 3 { printf "%s %g, ", $1, $3 }' duals) == 'first 0, second 1.5, third 1, x 0, y 0, z -2, ' ]]
}

case_signals_stop_and_keep_the_incumbent() {
    local signal
    for signal in INT TERM USR1; do
        start_endless_solve --threads 2
        kill -s "$signal" "$solver"
        was_interrupted
    done
}

case_sigusr2_saves_and_goes_on() {
    start_endless_solve --threads 1
    kill -s USR2 "$solver"
    await grep -q 'asked to save' out
    lacks '^Status' out
    kill -s INT "$solver"
    was_interrupted
}

case_a_closed_stdout_loses_no_file() {
    "$COPPICE" solve "$p0033" --solution best.sol --json result.json >&-
    solution_matches "$p0033" best.sol
    rm best.sol result.json
    mkfifo pipe
    (
        exec 3<>pipe
        exec >pipe 3<&-
        "$COPPICE" solve "$p0033" --solution best.sol --json result.json
    )
    solution_matches "$p0033" best.sol
}

case_a_solution_sent_to_stdout_comes_once() {
    has_optimum 1120 "$samples/lseu.mps" --quiet --solution /dev/stdout
    appears_once '^=obj=' out
}

case_the_shipped_model_and_options() {
    has_optimum 4070 "$source_root/examples/facility.lp"
    printf '%s\n' NAME ' DN overtime2 5' ENDATA >lots.ord
    has_optimum 2520 "$source_root/examples/lot_sizing.lp" --priorities lots.ord
    ends_as optimal "$source_root/examples/facility.lp" --options "$source_root/examples/quick.options"
    holds 'gap <= 0.01'
}

case_a_listed_solution_may_not_take_the_file_of_another_output() {
    write_knapsack
    refuses 'w.2.sol: solution 2 of the list would overwrite it' solve knapsack.lp --best 3 --solution w.sol --json w.2.sol
    refuses 'w.2.sol.GZ: solution 2' solve knapsack.lp --best 3 --solution w.sol.GZ --json w.2.sol.GZ
}

case_a_debug_solution_that_is_beaten_is_no_check() {
    write_knapsack
    echo 'a 1' >poor.sol
    has_optimum 31 knapsack.lp --debug-solution poor.sol --presolve off --cuts off --threads 1
    appears_once 'the debug solution is not optimal' err
}

case_idle_workers_race_the_root_and_strong_branch_for_it() {
    has_optimum 7615 "$samples/p0201.mps" --simulated-ranks 4
    local counter
    for counter in first_lps_by_{dual,primal,barrier} scout_rounds trials_for_other_workers; do
        appears_once "\"$counter\": [1-9]" result.json
    done
}

run_cases "$@"
