#!/bin/bash
# Plugins in shared libraries, and programs with their own MPI. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"
# shellcheck source=tests/support/installed.sh
source "$(dirname "$0")/support/installed.sh"

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_odls_base_sigkill_timeout=0 OMPI_MCA_pml=ob1

mpirun=(mpirun --oversubscribe --bind-to none)
towns=$source_root/examples/towns.txt
shortest=4579

# build_tour LIBRARY [SED_SCRIPT]: without libcoppice, so the program itself must provide every service.
build_tour() {
    sed -e "${2:-}" "$source_root/examples/tour.c" >variant.c
    cc -shared -fPIC -I"$source_root/include" variant.c -lm -o "$1"
}

case_the_tutorial_builds_outside_the_tree_and_runs_alone_and_under_mpirun() {
    (($(wc -l <"$source_root/examples/tour.c") < 100))
    install_here
    cp "$source_root/examples/tour.c" .
    cc -std=c99 -Wall -Wextra -Werror -shared -fPIC tour.c "${flags[@]}" -lm -o tour.so
    has_optimum "$shortest" "$towns" --plugin tour.so --threads 1
    [[ $(awk '/^stop / { print $4 }' out | sort -u | wc -l) == 30 ]]
    launcher=("${mpirun[@]}" -np 3)
    has_optimum "$shortest" "$towns" --plugin ./tour.so
    appears_once '^stop 30: ' out
    launcher=("${mpirun[@]}" -np 6)
    has_optimum "$shortest" "$towns" --plugin ./tour.so --layout split --generators 2
    holds 'workers == 1 && ranks == 6'

    mpicc -Wall -Wextra -Werror "$source_root/examples/two_teams.c" "${flags[@]}" -o two_teams
    ASAN_OPTIONS=detect_leaks=0 timeout -k 5 50 "${mpirun[@]}" -np 3 \
        ./two_teams "$samples/p0033.mps" "$samples/lseu.mps" >out 2>err </dev/null
    appears_once 'p0033.mps: optimal, 3089$' out
    appears_once 'lseu.mps: optimal, 1120$' out
}

case_the_program_exports_the_whole_header() {
    nm -D --defined-only "$COPPICE" | awk '/ coppice_/ { print $3 }' | sort >exported
    grep -oE '\bcoppice_[a-z_]+\(' "$source_root/include/coppice.h" | tr -d '(' | sort -u >declared
    diff exported declared
}

case_check_and_convert_go_through_the_plugin() {
    build_tour tour.so
    printf '%s\n' 6 '0 0' '0 3' '4 0' '100 0' '100 3' '104 0' | gzip >six.txt.gz
    has_optimum 212 six.txt.gz --plugin tour.so --solution best.sol --simulated-ranks 3
    grep -q '"plugin": "tour"' result.json
    exits 0 check six.txt.gz best.sol --plugin tour.so
    exits 0 convert six.txt.gz relaxed.lp --plugin tour.so
    has_optimum 24 relaxed.lp --solution triangles.sol
    exits 1 check six.txt.gz triangles.sol --plugin tour.so
    appears_once '^infeasible: the plugin tour refuses it$' out
}

case_a_plugins_options_are_listed_and_may_come_first() {
    exits 0 options --plugin spp
    appears_once '^spp\.reduce ' out
    printf '%s\n' '1 1' '7 1 1' >one.txt
    has_optimum 7 one.txt --set spp.reduce=off --spp.sumc off --plugin=spp
    appears_once '^Option +spp\.reduce = off$' out
    refuses "did you mean 'spp.reduce'" solve one.txt --plugin spp --set spp.reduse=off
    refuses "unknown option 'spp.reduce'" solve one.txt --set spp.reduce=off
}

case_a_plugin_that_cannot_be_had_is_refused() {
    refuses "unknown plugin 'tuor'.*one of: spp" solve "$towns" --plugin tuor
    refuses 'cannot load the plugin absent.so' solve "$towns" --plugin absent.so
    build_tour nameless.so 's/CoppicePlugin coppice_plugin/CoppicePlugin other/'
    refuses 'does not export a CoppicePlugin named coppice_plugin' solve "$towns" --plugin nameless.so
    build_tour future.so 's/COPPICE_PLUGIN_HEADER/.version = 99/'
    refuses 'future.so: the plugin is for version 99' solve "$towns" --plugin future.so
    refuses 'index. is for a plugin' solve "$samples/p0033.mps" --index 1
}

# The first rank has tour.so, and the second these arguments.
refuses_second_rank() {
    local pattern=$1
    shift
    launcher=("${mpirun[@]}" -np 1 "$COPPICE" solve "$towns" --plugin tour.so : -np 2)
    refuses "$pattern" solve "$towns" "$@"
}

case_one_fault_ends_every_rank_with_one_message() {
    build_tour tour.so
    build_tour trip.so 's/"tour"/"trip"/'
    refuses_second_rank 'plugin tour: rank . has no plugin: cannot load the plugin absent.so' --plugin absent.so
    refuses_second_rank 'rank . has the plugin trip, and rank 0 has tour' --plugin trip.so
    launcher=("${mpirun[@]}" -np 3)
    printf '%s\n' 3 '0 0' '1 x' >bad.txt
    refuses "plugin tour, in read: bad.txt:3: a town's y must be a number" solve bad.txt --plugin tour.so

    launcher=()
    exits 0 solve "$towns" --plugin tour.so --solution-limit 1 --threads 1 --solution start.sol
    build_tour faulty.so 's/return check(call, state, node->values.*/coppice_count(call, 7, 1); return COPPICE_OK;/'
    launcher=("${mpirun[@]}" -np 5)
    exits 1 solve "$towns" --plugin faulty.so --layout split --start start.sol --solution kept.sol
    appears_once '^coppice: error: ' err
    appears_once 'plugin tour, in the separator subtours: coppice_count: the plugin declares no counter 7' err
    launcher=()
    exits 0 check "$towns" kept.sol --plugin tour.so
}

run_cases "$@"
