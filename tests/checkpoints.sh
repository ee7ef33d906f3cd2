#!/bin/bash
# Checkpoints through the program: signals, inspecting, bad input, the oldest format, and the script for PBS.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/long_jobs.sh
source "$(dirname "$0")/support/long_jobs.sh"

lseu=$samples/lseu.mps
resuming=(--threads 1 --kernel off --cuts off --checkpoint checkpoint --resume)

# leg [OPTION...]: a hundred more nodes of lseu.
leg() {
    ends_as node_limit "$lseu" "${resuming[@]}" --node-limit 100 "$@"
}

# refuses_and_keeps PATTERN ARGUMENT...: no file of the checkpoint changes, comes or goes.
refuses_and_keeps() {
    local before
    before=$(cksum checkpoint*)
    refuses "$@"
    [[ $(cksum checkpoint*) == "$before" ]]
}

# overwrite FILE OFFSET BYTES
overwrite() {
    printf '%b' "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

case_legs_go_on_and_leave_only_the_checkpoint_and_the_one_before() {
    leg
    leg --seed 5 --branching.reliability 4
    holds 'nodes == 200'
    [[ $(echo checkpoint*) == 'checkpoint checkpoint.previous' ]]
    [[ $(saved nodes) == 200 && $(saved nodes checkpoint.previous) == 100 ]]
    has_optimum 1120 "$lseu" --threads 3 --checkpoint checkpoint --resume
    local nodes
    nodes=$(field nodes)
    has_optimum 1120 "$lseu" "${resuming[@]}" --time-limit 0.5 --solution best.sol
    holds "nodes == $nodes"
    solution_matches "$lseu" best.sol
}

case_a_finished_lp_keeps_its_duals() {
    write_pure_lp
    has_optimum 36 pure.lp --checkpoint checkpoint
    has_optimum 36 pure.lp --checkpoint checkpoint --resume --duals duals
    appears_once '^Resumed .* finished' out
    appears_once '^second 12 1.5$' duals
}

case_inspect_shows_the_search_and_writes_its_solution() {
    leg
    exits 0 inspect checkpoint --solution saved.sol
    appears_once '^Status +node_limit$' out
    appears_once "^Open nodes +$(field open_nodes)$" out
    solution_matches "$lseu" saved.sol
    refuses_and_keeps 'overwrite' inspect checkpoint --solution checkpoint
    refuses 'nowhere: cannot read' inspect nowhere
    refuses 'not a checkpoint' inspect "$lseu"
}

case_signals_save_and_go_on_or_stop() {
    local signal
    for signal in INT TERM USR1; do
        rm -f checkpoint*
        start_endless_solve --threads 2 --checkpoint checkpoint
        kill -s USR2 "$solver"
        await grep -q '(checkpoint)' out
        [[ $(saved status) == running ]]
        kill -s "$signal" "$solver"
        was_interrupted
        [[ $(saved status) == interrupted && $(saved objective) == $(field objective) ]]
    done
}

case_a_second_job_is_kept_out_until_the_first_is_killed() {
    start_endless_solve --threads 1 --checkpoint checkpoint --checkpoint-every 0.1
    await test -e checkpoint
    ln -s checkpoint link
    mv out first.out
    refuses 'another job' solve endless.lp --checkpoint link --resume
    kill -s KILL "$solver"
    wait "$solver" || solver=
    ends_as node_limit endless.lp --threads 1 --checkpoint link --resume --node-limit 10
    appears_once '^Resumed' out
    [[ -L link && ! -e checkpoint.lock && ! -e checkpoint.partial ]]
}

case_another_model_plugin_or_format_is_refused() {
    leg
    leg
    sed '0,/ 525/s// 526/' "$lseu" >changed.mps
    refuses_and_keeps 'another model' solve changed.mps "${resuming[@]}"
    refuses_and_keeps 'another model' solve "$samples/p0033.mps" --checkpoint checkpoint
    overwrite checkpoint 8 '\002'
    refuses_and_keeps 'newer format 2' solve "$lseu" "${resuming[@]}"
    rm checkpoint*
    printf '%s\n' '2 3' '1 1 1' '1 1 2' '3 2 1 2' >tiny.txt
    has_optimum 2 tiny.txt --plugin spp --checkpoint checkpoint
    refuses_and_keeps 'another plugin: spp, and not none' solve "$lseu" "${resuming[@]}"
}

case_an_option_that_the_tree_rests_on_cannot_change() {
    leg --gap 0.01
    refuses_and_keeps 'cannot be narrowed' solve "$lseu" "${resuming[@]}"
    local setting
    for setting in presolve=off dual-reductions=off integrality-tolerance=1e-4 best=3 cutoff=2000 \
        pricing.objective-step=1; do
        refuses_and_keeps "rests on ${setting%=*} = " solve "$lseu" "${resuming[@]}" --gap 0.01 --set "$setting"
    done
    ends_as optimal "$lseu" "${resuming[@]}" --gap 0.1
    holds 'bound <= 1120 && gap <= 0.1'
}

case_a_damaged_checkpoint_gives_way_to_the_one_before() {
    leg
    leg
    overwrite checkpoint 3000 'scribble'
    leg
    holds 'nodes == 200'
    appears_once '^coppice: warning: .*damaged.*falling back' err
    [[ $(saved nodes checkpoint.previous) == 100 ]]
    truncate --size 0 checkpoint
    truncate --size -1 checkpoint.previous
    refuses_and_keeps 'empty.*cut short.*remove both' solve "$lseu" "${resuming[@]}"
}

case_a_job_killed_between_two_renames_goes_on() {
    leg
    leg
    mv checkpoint checkpoint.partial
    leg
    holds 'nodes == 300'
}

case_nothing_else_is_written_over() {
    refuses 'without --checkpoint' solve "$lseu" --resume
    refuses 'cannot write' solve "$lseu" --checkpoint nowhere/checkpoint
    refuses 'cannot share a file' solve "$lseu" --checkpoint checkpoint --json checkpoint.previous
    echo 'my notes' >checkpoint
    refuses_and_keeps 'not a checkpoint' solve "$lseu" --checkpoint checkpoint
    rm checkpoint
    leg
    leg
    leg --resume=off
    appears_once '^coppice: warning: without --resume' err
    [[ $(saved nodes) == 100 && $(saved nodes checkpoint.old) == 200 && ! -e checkpoint.previous ]]
    echo 'my notes' >checkpoint.lock
    leg --resume=off
    [[ $(saved nodes checkpoint.old) == 200 && $(saved nodes checkpoint.old.2) == 100 && -s checkpoint.lock ]]
}

case_a_better_solution_in_the_solution_file_is_not_lost() {
    leg --heuristics off
    holds 'objective > 1120'
    has_optimum 1120 "$lseu" --threads 1 --solution best.sol
    leg --heuristics off --solution best.sol --node-limit 1
    holds 'near(objective, 1120)'
}

# A limit on the size of files stands in for a full disk.
case_a_full_disk_keeps_the_old_checkpoint_and_the_search_goes_on() {
    leg
    cp checkpoint before
    launcher=(prlimit --fsize=22000)
    has_optimum 1120 "$lseu" "${resuming[@]}" --checkpoint-every 0 --quiet
    grep -q '^coppice: warning: .*not saved, and the last one stands' err
    [[ $(echo checkpoint*) == checkpoint ]]
    cmp before checkpoint
}

# Its optimum is that which CBC finds.
case_a_checkpoint_of_format_1_is_resumed() {
    cp "$source_root/tests/fixtures/format-1.checkpoint.gz" checkpoint
    local model=$source_root/tests/fixtures/format-1.lp
    [[ $(saved format) == 1 && $(saved nodes) == 40 ]]
    exits 0 inspect checkpoint --solution saved.sol
    "$COPPICE" check "$model" saved.sol
    has_optimum 364 "$model" --threads 1 --checkpoint checkpoint --resume
    appears_once '^Resumed .*unfinished after 40 nodes' out
    holds 'solutions > 0'
}

case_the_report_of_a_resumed_search_has_its_generated_variables() {
    printf '%s\n' 6 10 6 5 4 4 3 2 >items.txt
    has_optimum 3 items.txt --plugin binpack --checkpoint checkpoint
    has_optimum 3 items.txt --plugin binpack --checkpoint checkpoint --resume --report report.html
    grep -q '"solution":{"entries":\[\["@' report.html
}

# The launcher stands for a run that cannot save, and that is still going when the time is up.
case_the_script_for_slurm_does_not_requeue_a_long_run_that_saved_nothing() {
    mkdir bin
    printf '%s\n' '#!/bin/sh' 'echo "$*" >>requeues' >bin/scontrol
    # shellcheck disable=SC2016 # for the stand-in to expand
    printf '%s\n' '#!/bin/sh' 'trap "" USR1' 'kill -s USR1 "$PPID"' >bin/mpirun
    chmod +x bin/*
    export PATH=$PWD/bin:$PATH SLURM_JOB_ID=7
    COPPICE_SECONDS_TO_START=0 "$source_root/scripts/coppice.slurm" "$lseu" 2>err && return 1
    appears_once 'saved nothing' err
    "$source_root/scripts/coppice.slurm" "$lseu" 2>err
    appears_once '^requeue 7$' requeues
}

case_a_solve_that_outgrows_its_memory_says_so_and_is_resumed() {
    write_market_split
    local solve=(market.lp --threads 1 --checkpoint checkpoint --resume)
    ends_as node_limit "${solve[@]}" --kernel off --node-limit 2000
    ends_as memory_limit "${solve[@]}" --memory-limit 1M
    appears_once 'outgrown its memory limit of 1 MB' err
    (($(saved nodes) >= 2000))
    has_optimum "$MARKET_OPTIMUM" "${solve[@]}"
}

case_the_script_for_pbs_submits_itself_until_the_search_ends() {
    mkdir bin
    printf '%s\n' '#!/bin/sh' 'echo "    Resource_List.walltime = 00:02:01"' >bin/qstat
    printf '%s\n' '#!/bin/sh' 'echo "$*" >>submissions' >bin/qsub
    # However fast the machine, the first runs end before the search does.
    # shellcheck disable=SC2016  # for the stand-in to expand
    printf '%s\n' '#!/bin/bash' 'echo "$*" >>launches' 'exec "${@:1:$#-2}" $SOONER "${@: -2}"' >bin/mpirun
    chmod +x bin/*
    write_market_split
    export SOONER='--time-limit 0.05' PATH=$PWD/bin:$PATH PBS_O_WORKDIR=$PWD PBS_JOBID=7.server MODEL=market.lp
    printf '%s\n' 'kernel = off' 'threads = 1' >tuning
    OPTIONS=tuning "$source_root/scripts/coppice.pbs" >out 2>err
    appears_once '^-W depend=afterany:7.server .*coppice.pbs$' submissions
    appears_once 'time-limit 1 ' launches
    mkdir market.lp.checkpoint.partial # in the way of every save
    OPTIONS=tuning "$source_root/scripts/coppice.pbs" >out 2>err && return 1
    appears_once 'saved nothing' err
    rmdir market.lp.checkpoint.partial
    sed -i 's/00:02:01/01:00:00/' bin/qstat
    SOONER='' "$source_root/scripts/coppice.pbs" >out 2>err
    appears_once 'the search has ended: optimal' err
    appears_once "^=obj= $MARKET_OPTIMUM$" market.lp.sol
    appears_once . submissions
}

run_cases "$@"
