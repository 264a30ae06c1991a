#!/usr/bin/env bash
# Tests submit-campaign.sh on a real Slurm of one node, which lives in a scratch folder and a network namespace of its
# own. It needs root, nrho-ground and nrho-onboard on PATH, and Debian's slurm-wlm, munge and iproute2.
set -euo pipefail

if [[ ${1:-} != --inside ]]; then
    [[ $EUID -eq 0 ]] || { echo "Slurm's daemons need root." >&2; exit 2; }
    exec unshare --net "$0" --inside
fi

repository=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
daemons=()

finish() {
    local status=$?
    [[ $status -eq 0 ]] || tail -n 20 "$scratch"/*.log "$scratch"/*/logs/* >&2 || true
    [[ ${#daemons[@]} -eq 0 ]] || kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$scratch"
}
trap finish EXIT

await() {
    for _ in $(seq 600); do
        "$@" && return
        sleep 0.5
    done
    echo "Gave up waiting for: $*" >&2
    return 1
}

node_is_idle() { [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
ended_with() { [[ $(scontrol show job "$1") == *"ExitCode=$2:0"* ]]; }

start_slurm() {
    # Without a second address, the resolver takes the namespace to have no IPv4 at all.
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo

    chmod 755 "$scratch"
    mkdir state spool
    mungekey --create --keyfile "$scratch/munge.key"
    export SLURM_CONF=$scratch/slurm.conf
    cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SchedulerParameters=sched_interval=1,batch_sched_delay=0
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
SlurmdParameters=config_overrides
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=ALL Default=YES
CONF
    munged -F --socket "$scratch/munge.socket" --key-file "$scratch/munge.key" \
        --pid-file "$scratch/munged.pid" --seed-file "$scratch/munged.seed" >munged.log 2>&1 &
    daemons+=($!)
    await test -S munge.socket
    slurmctld -D >slurmctld.log 2>&1 &
    daemons+=($!)
    slurmd -D >slurmd.log 2>&1 &
    daemons+=($!)
    await node_is_idle
}

# Submits four shards, waits for the merge, and demands its exit code.
submit() {
    local merge
    merge=$("$repository/docs/examples/submit-campaign.sh" 4 "a study" plan.uplink "${settings[@]}" "${@:2}")
    await queue_is_empty
    ended_with "$merge" "$1"
}

cd "$scratch"
start_slurm
nrho-ground build "$repository/products/scenarios/paper-impulsive.toml" -o plan.uplink >/dev/null
settings=(--runs 50 --controller "nominal,robust" --seed 3 --set "truth.pointing_bias_deg=[1, 2, 3]")
nrho-onboard campaign plan.uplink "${settings[@]}" --out direct --quiet >/dev/null

submit 0
cmp direct/runs.csv "a study/runs.csv"
echo "The job array and its merge give the same runs.csv as one process."

truncate --size -10 "a study/shards/1/runs.journal"
rm -r "a study/shards/2" "a study/runs.csv"
submit 1 --require-success:0.99 --require-kept 0
cmp direct/runs.csv "a study/runs.csv"
echo "A second submission mends a torn and a lost shard, and the merge fails the gate that nominal misses."
