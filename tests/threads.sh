#!/bin/bash
# All that runs beside a threaded search: plugins, checkpoints, signals and the live view. These are mainly for
# `scripts/test --thread-sanitize`, where a race fails the program. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/long_jobs.sh
source "$(dirname "$0")/support/long_jobs.sh"

# searches THREADS MODEL [OPTION...]: for some nodes, while it saves.
searches() {
    local threads=$1
    shift
    exits 0 solve --json result.json --threads "$threads" --node-limit 40 --checkpoint checkpoint \
        --checkpoint-every 0.05 --report report.html "$@"
    holds "ranks == $threads && (status == \"optimal\" || status == \"node_limit\") && bound != \"null\""
}

case_a_search_in_each_layout() {
    has_optimum 1120 "$samples/lseu.mps" --threads 4 --cut-pools 2
    has_optimum 3089 "$samples/p0033.mps" --threads 7 --layout split
}

case_set_partitioning() {
    searches 3 "$source_root/examples/crews.spp" --plugin spp
}

case_knapsacks_with_local_trees() {
    searches 3 "$source_root/examples/knapsack/two.txt" --plugin knapsack --local-trees 4
}

case_routing() {
    write_deliveries
    searches 2 deliveries.vrp --plugin routing --node-limit 5
}

case_pricing() {
    python3 "$source_root/tests/bench/falkenauer.py" triplets 60 1 >triplets.txt
    searches 4 triplets.txt --plugin binpack
}

ask_live_view() {
    python3 - "$(grep -o 'http://127.0.0.1:[^ ]*' err)" "$@" <<'PYTHON'
import sys, urllib.request
server, token = sys.argv[1].split("/?")
opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
for request in sys.argv[2:]:
    path, is_post, body = request.partition("=")
    print(opener.open(f"{server}{path}?{token}", body.encode() if is_post else None).read().decode())
PYTHON
}

has_paused() {
    ask_live_view /state | grep -q '"waiting":[1-9]'
}

case_the_live_view_and_signals() {
    start_endless_solve --threads 3 --serve 0 --checkpoint checkpoint
    ask_live_view /report /checkpoint= /rule=always | grep -c '"status"'
    await has_paused
    ask_live_view /pause /rule=never >answers
    kill -s USR2 "$solver"
    await test -e checkpoint
    kill -s TERM "$solver"
    was_interrupted
}

run_cases "$@"
