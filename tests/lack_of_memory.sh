#!/bin/bash
# The program under limits on its memory, alone and under mpirun. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/long_jobs.sh
source "$(dirname "$0")/support/long_jobs.sh"

readonly mpirun=(mpirun --oversubscribe --bind-to none)

case_allocations_fail_on_one_rank() {
    launcher=("${mpirun[@]}" -np 3)
    CMOCKA_MESSAGE_OUTPUT=TAP COPPICE=${COPPICE%/*}/tests/lack_of_memory exits 0 12
    [[ $(grep -c '^ok 1 - on_one_of_several_processes' out) == 3 ]]
}

run_cases "$@"
