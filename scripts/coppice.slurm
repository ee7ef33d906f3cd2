#!/bin/bash
#SBATCH --job-name=coppice
#SBATCH --ntasks=4
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Usage: sbatch [options of sbatch] coppice.slurm MODEL [options of `coppice solve`]
#
# One script for the first job and every requeue. Two minutes before the wall time ends, or on
# `scancel --batch --signal USR1`, it saves the search and requeues itself. It stops when the search has ended
# or has met a limit of yours. The checkpoint is NAME.checkpoint in the folder of submission, for a model file
# NAME, unless --checkpoint names another.
#
#   COPPICE                  the program; by default coppice on the PATH, or else build/coppice
#   COPPICE_LAUNCHER         "mpirun" by default, or for example "srun --mpi=pmix --kill-on-bad-exit"
#   COPPICE_SECONDS_TO_SAVE  after the signal, until the ranks are killed; 90 by default
#   COPPICE_SECONDS_TO_START a run that lasts this long and saves nothing is not requeued; 300 by default
set -u

readonly SECONDS_TO_SAVE=${COPPICE_SECONDS_TO_SAVE:-90}
# A run that is asked to requeue sooner than this may only have had no time to save.
readonly SECONDS_TO_START=${COPPICE_SECONDS_TO_START:-300}

say() {
    echo "coppice.slurm: $*" >&2
}

if (($# == 0)) || [[ $1 == -* || -z ${SLURM_JOB_ID:-} ]]; then
    say "usage: sbatch [options of sbatch] coppice.slurm MODEL [options of 'coppice solve']"
    exit 2
fi
coppice=${COPPICE:-$(command -v coppice || echo build/coppice)}
read -r -a launcher <<<"${COPPICE_LAUNCHER:-mpirun}"

checkpoint=./${1##*/}.checkpoint word_before=
for word; do
    [[ $word_before != --checkpoint ]] || checkpoint=$word
    [[ $word != --checkpoint=* ]] || checkpoint=${word#*=}
    word_before=$word
done

version_of_checkpoint() {
    stat --dereference --format '%i %y' -- "$checkpoint" 2>/dev/null
}

# Both launchers pass these two signals on to the ranks. Given SIGTERM, they would kill them within a second.
job='' out_of_time=false cancelled=false
trap 'out_of_time=true; kill -s USR1 "$job" 2>/dev/null' USR1
trap 'cancelled=true; kill -s USR1 "$job" 2>/dev/null' TERM
trap 'kill -s USR2 "$job" 2>/dev/null' USR2

version_at_start=$(version_of_checkpoint)
say "run $((${SLURM_RESTART_COUNT:-0} + 1)) of job $SLURM_JOB_ID"
"${launcher[@]}" "$coppice" solve --checkpoint "$checkpoint" --resume "$@" &
job=$!
# A trap cuts `wait` short; once the job has ended, `wait` repeats its status. A launcher that still waits for
# a hung rank must not use up the time in which the job can be requeued.
while ! $out_of_time && kill -0 "$job" 2>/dev/null; do
    wait "$job"
done
deadline=$((SECONDS + SECONDS_TO_SAVE))
while kill -0 "$job" 2>/dev/null; do
    ((SECONDS < deadline)) || kill -s TERM "$job"
    sleep 0.2
done
wait "$job"
exit_status=$?

# A launcher that has lost ranks may exit with 0, so the checkpoint says how the search stands.
status=$("$coppice" inspect -- "$checkpoint" 2>/dev/null | sed -n 's/^Status  *//p')
has_advanced=true
[[ $(version_of_checkpoint) != "$version_at_start" ]] || has_advanced=false

if ((exit_status == 2)) || $cancelled; then
    exit "$exit_status"
elif [[ $status =~ ^(optimal|infeasible|unbounded)$ ]]; then
    say "the search has ended: $status"
    exit "$exit_status"
elif $out_of_time && { $has_advanced || ((SECONDS < SECONDS_TO_START)); }; then
    say "the time is up; requeueing"
elif ! $has_advanced; then
    say "this run saved nothing, so another would fare no better"
    exit $((exit_status > 0 ? exit_status : 1))
elif [[ $status == running ]]; then
    say "the run broke off; requeueing from its last checkpoint"
else
    say "the search stopped with $status; submit it again to go on"
    exit "$exit_status"
fi
trap - TERM
scontrol requeue "$SLURM_JOB_ID"
