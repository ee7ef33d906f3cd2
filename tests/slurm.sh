#!/bin/bash
# The shipped batch script on a real Slurm of one node. Its state is in a scratch folder, and it runs in
# namespaces of its own: it can reach only loopback, and none of its processes outlives the test.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/long_jobs.sh
source "$(dirname "$0")/support/long_jobs.sh"

isolate=(unshare --net --uts --pid --fork --kill-child --mount-proc)
if (($$ != 1)); then
    if ! "${isolate[@]}" true; then
        echo "ok slurm # SKIP it takes root, and namespaces"
        exit 0
    fi
    cluster=$(mktemp -d)
    trap 'rm -rf "$cluster"' EXIT
    TMPDIR=$cluster "${isolate[@]}" "$0" "$@"
    exit
fi

start_slurm() {
    local folder=$TMPDIR
    chmod 755 "$folder"
    hostname localhost
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo # the resolver wants to see more than 127.0.0.1
    export OMPI_MCA_oob_tcp_if_include=lo
    export SLURM_CONF=$folder/slurm.conf
    echo CgroupPlugin=cgroup/v1 >"$folder/cgroup.conf"
    cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
TmpFS=$folder
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MessageTimeout=60
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=all Nodes=localhost Default=YES State=UP
END
    mkdir "$folder/state" "$folder/spool"
    (umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
    munged --foreground --force --socket "$folder/munge.socket" --key-file "$folder/munge.key" \
        --pid-file "$folder/munge.pid" --seed-file "$folder/munge.seed" &
    await test -S "$folder/munge.socket"
    slurmctld -D &
    slurmd -D &
}

job_is() {
    [[ $(squeue --noheader --states all --jobs "$job" --format %T) == "$1" ]]
}

eventually() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < deadline)) || { echo "never: $*" && return 1; }
        sleep 0.2
    done
}

has_searched_in_run() {
    sed -n "/^coppice.slurm: run $1 /,\$p" out 2>/dev/null | grep -q '(checkpoint)'
}

submit() {
    job=$(sbatch --parsable --ntasks 2 --output out "$source_root/scripts/coppice.slurm" "$@")
}

# Two runs without the kernel, which could not finish for long, and then one with it.
is_requeued_twice_and_ends_at_the_optimum() {
    local run nodes=0
    write_market_split
    mv market.lp 'a market.lp'
    printf '%s = off\n' kernel propagation reduced-cost-fixing conflicts dual-proofs >tuning
    submit 'a market.lp' --options tuning --checkpoint-every 0.1 --json result.json
    appears_once '^#SBATCH --signal=B:USR1@[0-9]+' "$source_root/scripts/coppice.slurm" # as sent by hand below
    for run in 1 2; do
        eventually has_searched_in_run "$run"
        scancel --batch --signal USR1 "$job"
        eventually job_is PENDING
        holds "status == \"interrupted\" && ranks == 2 && nodes > $nodes"
        nodes=$(saved nodes 'a market.lp.checkpoint')
        ((run == 1)) || : >tuning
        scontrol update JobId="$job" StartTime=now+3 # any sooner, and its credential may still be revoked
    done
    eventually job_is COMPLETED
    holds "status == \"optimal\" && near(objective, $MARKET_OPTIMUM) && nodes > $nodes"
    [[ $(grep -c '^Resumed .*unfinished' out) == 2 && $(saved runs 'a market.lp.checkpoint') == 3 ]]
    appears_once 'the search has ended: optimal' out
}

case_a_job_under_mpirun_is_requeued_until_it_ends() {
    COPPICE_LAUNCHER='mpirun --bind-to none' is_requeued_twice_and_ends_at_the_optimum
}

case_a_job_under_srun_is_requeued_until_it_ends() {
    COPPICE_LAUNCHER='srun --mpi=pmix --kill-on-bad-exit' is_requeued_twice_and_ends_at_the_optimum
}

case_a_job_with_bad_input_is_not_requeued() {
    echo nonsense >bad.lp
    COPPICE_LAUNCHER='mpirun --bind-to none' submit bad.lp
    eventually job_is FAILED
    appears_once '^coppice: error: ' out
}

trap 'exit 1' INT TERM # which the first process of a namespace would ignore
start_slurm >"$TMPDIR/slurm.log" 2>&1
trap '(($? == 0)) || tail -n 30 "$TMPDIR/slurm.log" | sed "s/^/# /"' EXIT
run_cases "$@"
