#!/usr/bin/env bash
# Starts a one-node Slurm on loopback, runs the default workflow through it, and compares the tables with a local run.
# It needs root, and Debian's slurm-wlm and munge. All that it writes is in one temporary folder.
set -euo pipefail
project=$(cd "$(dirname "$0")/../.." && pwd)
export PATH="$project/.venv/bin:$PATH:/usr/sbin"

for tool in munged mungekey slurmctld slurmd sbatch; do
    command -v $tool >/dev/null || { echo "$tool is missing: apt-get install slurm-wlm munge" >&2; exit 2; }
done
[ "$(id -u)" = 0 ] || { echo "slurmd starts jobs as root: run this as root, in a container or a spare machine." >&2; exit 2; }

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
stop() {
    [ ${#daemons[@]} -lt 3 ] || timeout 10 scancel --user root || true
    [ ${#daemons[@]} = 0 ] || kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$work"
}
trap stop EXIT

read -r controller node < <(python -c '
import socket
print(*(s.getsockname()[1] for s in [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]))')
mkdir "$work/state" "$work/spool" "$work/cluster" "$work/local"
export SLURM_CONF="$work/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=bathtub
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$controller
SlurmdPort=$node
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=8000
PartitionName=main Nodes=localhost Default=YES MaxTime=INFINITE State=UP
CONF

# The executor plugin clears SLURM_CONF inside a job, and a client without it would ask DNS for a controller.
mkdir "$work/bin"
for tool in srun sbatch squeue scancel sinfo scontrol sacct sacctmgr; do
    printf '#!/bin/sh\nSLURM_CONF=%s exec %s "$@"\n' "$SLURM_CONF" "$(command -v $tool)" >"$work/bin/$tool"
    chmod +x "$work/bin/$tool"
done
export PATH="$work/bin:$PATH"

mungekey --create --keyfile "$work/munge.key"
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" >"$work/munge.log" 2>&1 &
daemons+=($!)
sleep 1
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N localhost >"$work/slurmd.log" 2>&1 &
daemons+=($!)
for _ in $(seq 30); do
    [ "$(sinfo --noheader --format %T 2>/dev/null)" = idle ] && break
    sleep 1
done
[ "$(sinfo --noheader --format %T)" = idle ] || { tail "$work"/*.log; echo "Slurm did not start." >&2; exit 1; }

show_failure() {
    tail -n 20 "$1/run.log"
    find "$1/.snakemake" -path '*slurm_logs*' -name '*.log' -print -exec tail -n 30 {} ';' -quit
}
run() {
    local folder=$1
    shift
    (cd "$work/$folder" && timeout 1800 snakemake --snakefile "$project/Snakefile" "$@" >run.log 2>&1) ||
        { show_failure "$work/$folder"; exit 1; }
    (cd "$work/$folder" && find results -name '*.csv' -o -name '*.tex' | sort | xargs sha256sum) >"$work/$folder.sums"
}
echo "Running through Slurm, in two shards."
run cluster --profile "$project/workflow/profiles/slurm" --config shards=2
jobs=$(grep -c 'submitted with SLURM jobid' "$work/cluster/run.log")
echo "Running locally, in one shard."
run local --cores 8

diff "$work/local.sums" "$work/cluster.sums"
echo "$jobs Slurm jobs gave the same bytes as the local run, in all $(wc -l <"$work/local.sums") tables."
