#!/bin/bash
# The plugins that generate columns, from the command line and under mpirun.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/long_jobs.sh
source "$(dirname "$0")/support/long_jobs.sh"

# solves_with_variable_generators OPTIMUM MODEL OPTION...
solves_with_variable_generators() {
    launcher=(mpirun --oversubscribe --bind-to none -np 9)
    has_optimum "$@" --layout split --solution best.sol
    holds 'workers == 2'
    launcher=()
    exits 0 check "${@:2}" best.sol
}

case_bins_are_priced_on_ranks_of_their_own() {
    write_triplets
    solves_with_variable_generators 83 triplets.txt --plugin binpack
}

case_edges_are_priced_on_ranks_of_their_own() {
    write_deliveries
    ends_as optimal deliveries.vrp --plugin routing --threads 1
    solves_with_variable_generators "$(field objective)" deliveries.vrp --plugin routing
}

case_a_resume_may_add_outputs_but_change_no_other_option() {
    write_deliveries
    local solve=(deliveries.vrp --plugin routing --threads 1 --checkpoint checkpoint --resume)
    ends_as node_limit "${solve[@]}" --node-limit 1
    refuses 'rests on routing.combs = on, which cannot become off' solve "${solve[@]}" --set routing.combs=off
    ends_as optimal "${solve[@]}" --set routing.routes=routes.sol
    [[ $(grep -c '^Route #' routes.sol) == 6 ]]
}

case_convert_says_what_a_plugin_would_have_generated() {
    write_triplets
    exits 0 convert triplets.txt core.lp --plugin binpack
    appears_once 'core.lp: this is another problem, since it lacks the columns that the plugin binpack' err
}

run_cases "$@"
