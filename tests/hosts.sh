#!/bin/bash
# Open MPI over TCP between hosts that the test makes, of which only the first sees the files.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/long_jobs.sh
source "$(dirname "$0")/support/long_jobs.sh"

if ! unshare --net --uts --pid --fork --mount-proc true; then
    echo "ok hosts # SKIP it takes root, and namespaces"
    exit 0
fi

# The program is the launcher's first argument, and the script takes it from the environment.
# shellcheck disable=SC2016
launcher=(bash -c 'exec "$0" $HOST_FLAGS "${@:2}"' "$source_root/scripts/on-hosts")

every_rank_has_searched() {
    python3 -c 'import json, sys
sys.exit(any(rank["ramp_up"] is None for rank in json.load(open("result.json"))["statistics"]["by_rank"]))'
}

case_only_the_first_host_sees_the_folder() {
    touch seen
    # shellcheck disable=SC2016  # for the stand-in to expand
    printf '%s\n' '#!/bin/sh' 'echo "$(hostname)" $(ls "$1")' >look
    chmod +x look
    COPPICE=$PWD/look "$source_root/scripts/on-hosts" "$PWD" >out </dev/null
    appears_once '^host1 .*seen' out
    [[ $(grep -c '^host[234]$' out) == 3 ]]
}

case_four_hosts_share_a_tree() {
    write_market_split
    has_optimum "$MARKET_OPTIMUM" market.lp --kernel off --solution best.sol
    holds 'ranks == 4 && workers == 4'
    every_rank_has_searched
    solution_matches market.lp best.sol
}

case_a_plugin_is_resumed_under_sub_managers() {
    write_knapsacks
    local solve=(knapsacks.txt --plugin knapsack --kernel off --group-size 4 --checkpoint checkpoint --resume)
    ends_as node_limit "${solve[@]}" --node-limit 50
    export HOST_FLAGS='--hosts 6 --ranks-each 2'
    has_optimum 15720 "${solve[@]}"
    holds 'ranks == 12 && workers == 8'
}

run_cases "$@"
