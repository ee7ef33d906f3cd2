#!/bin/bash
# Short seeded soaks of the plugins.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/long_jobs.sh
source "$(dirname "$0")/support/long_jobs.sh"

# soak_plugin OPTIMUM MODEL OPTION...: the first two optima are those that CBC finds.
soak_plugin() {
    local optimum=$1
    shift
    soak job --seed 4 --faults 3 --thread-share 0.7 --optimum "$optimum" -- "$@"
    tallies kills solves
    soak ranks --seed 5 --faults 2 --vital-every 0 --split-share 0 --optimum "$optimum" -- "$@"
    tallies 'ranks killed' 'ranks stopped' solves
}

case_the_set_partitioning_plugin() {
    write_partitioning
    soak_plugin 418 partitioning.txt --plugin spp
}

case_the_knapsack_plugin() {
    write_knapsacks
    soak_plugin 15720 knapsacks.txt --plugin knapsack --kernel off
}

case_the_bin_packing_plugin() {
    write_triplets
    soak_plugin 83 triplets.txt --plugin binpack
}

case_the_routing_plugin() {
    write_deliveries
    ends_as optimal deliveries.vrp --plugin routing --threads 1
    soak_plugin "$(field objective)" deliveries.vrp --plugin routing
}

run_cases "$@"
