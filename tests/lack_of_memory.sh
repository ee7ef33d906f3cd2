#!/bin/bash
# The program under limits on its memory, alone and under mpirun. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/long_jobs.sh
source "$(dirname "$0")/support/long_jobs.sh"

readonly mpirun=(mpirun --oversubscribe --bind-to none -np 3)

# Each worker needs about 100 MB for it.
print_large_model() {
    awk 'BEGIN {
        n = 60000
        print "Minimize"
        for (j = 0; j < n; j++) print " + " 1 + j % 17 " x" j
        print "Subject To"
        for (i = 0; i < n; i++) printf " x%d + 2 x%d + 3 x%d >= 2\n", i, (i * 7 + 1) % n, (i * 13 + 5) % n
        print "Binaries"
        for (j = 0; j < n; j++) print " x" j
        print "End"
    }'
}

# kilobytes FIELD PROCESS
kilobytes() {
    awk -v field="$1:" '$1 == field { print $2 }' "/proc/$2/status"
}

# runs_out MEGABYTES RANK ARGUMENT...: solves the large model, where that rank may map only so much more than it has
# when it begins to read. That is what `ulimit -v` limits, but the libraries' own needs differ between machines.
runs_out() {
    local megabytes=$1 rank=$2 process status=0
    shift 2
    rm -f model.lp && mkfifo model.lp
    [[ -e large.lp ]] || print_large_model >large.lp
    "${launcher[@]}" "$COPPICE" solve model.lp --presolve off --time-limit 60 "$@" >out 2>err </dev/null &
    solver=$! process=$!
    exec 3>model.lp
    if ((${#launcher[@]} > 0)); then
        # shellcheck disable=SC2013 # a word for each rank
        for process in $(cat "/proc/$solver"/task/*/children); do
            grep -qzx "OMPI_COMM_WORLD_RANK=$rank" "/proc/$process/environ" && break
        done
    fi
    prlimit --pid "$process" --as=$((($(kilobytes VmSize "$process") + 1024 * megabytes) * 1024))
    cat large.lp >&3 2>/dev/null || true # the reader may not get to the end
    exec 3>&-
    wait "$solver" || status=$?
    solver=
    ((status == 1))
    appears_once '^coppice: ' err
    lacks '^Status' out
}

case_allocations_fail_on_one_rank() {
    launcher=("${mpirun[@]}")
    CMOCKA_MESSAGE_OUTPUT=TAP COPPICE=${COPPICE%/*}/tests/lack_of_memory exits 0 6
    [[ $(grep -c '^ok 1 - on_one_of_several_processes' out) == 3 ]]
}

case_a_process_runs_out_of_addresses() {
    local megabytes
    for megabytes in ${MEGABYTES:-1 12 25 40}; do
        runs_out "$megabytes" 0 --threads 1
        appears_once '^coppice: error: .*out of memory' err
    done
}

case_there_are_no_addresses_for_so_many_threads() {
    write_knapsack
    launcher=(prlimit --as=$((1 << 30)) --stack=$((8 << 20)))
    exits 1 solve knapsack.lp --threads 500
    appears_once '^coppice: error: .*out of memory' err
}

case_one_rank_runs_out_of_addresses() {
    local rank megabytes
    launcher=("${mpirun[@]}")
    for rank in 0 2; do
        for megabytes in ${MEGABYTES:-1 25}; do
            runs_out "$megabytes" "$rank"
            appears_once "^coppice: error: (rank $rank is|model.lp:) out of memory" err
            lacks errno err # from MPI itself
        done
    done
}

# Breadth first, nearly every node stays open. They would take half as much again as the limit.
case_the_peak_stays_within_the_memory_limit() {
    print_market_split 5 60 1 >market.lp
    local limit=$((24 << 10)) solve=(market.lp --threads 1 --kernel off --heuristics off --cuts off --scratch .
        --node-selection breadth-first --restarts.tree 0 --node-limit 100000)
    launcher=(python3 -c 'import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=open("peak", "w"))')
    ends_as node_limit "${solve[@]}" --memory-limit "${limit}K"
    (($(<peak) <= limit))
    appears_once '"node_file_bytes_written": [1-9]' result.json
}

# A sanitizer maps terabytes, and keeps what is freed.
if (($# == 0)) && grep -qa '__[at]san_init' "$COPPICE"; then
    set -- allocations_fail_on_one_rank
fi
run_cases "$@"
