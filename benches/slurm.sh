#!/bin/bash
# Starts a one-node Slurm and runs a split proof on it: with a part killed, and in 4 and 64 parts.
#
#     sudo benches/slurm.sh target/release/matchday LEAGUE [options for the league, such as --q1]
#
# Needs root on Debian. It installs slurm-wlm and munge if they are missing, and runs them in a
# network namespace that has only a loopback device, with their state in a temporary folder.
# Give it a league whose proof takes one thread a few seconds.
set -euo pipefail

if [ $# -lt 2 ]; then
    sed -n '2,8s/^# \?//p' "$0"
    exit 2
fi

if [ -z "${MATCHDAY_SLURM_INSIDE:-}" ]; then
    if ! command -v slurmctld >/dev/null || ! command -v munged >/dev/null ||
        ! command -v ip >/dev/null || ! command -v parallel >/dev/null; then
        apt-get update -qq
        apt-get install -y -qq --no-install-recommends slurm-wlm munge iproute2 parallel
    fi
    MATCHDAY_SLURM_INSIDE=1 exec unshare --net --uts bash "$0" "$@"
fi

matchday=$(realpath "$1")
league=("$(realpath "$2")" "${@:3}")
state=$(mktemp -d)
daemons=()

stop_slurm() {
    scancel --name=matchday 2>/dev/null || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$state"
}

fail() {
    echo "FAILED: $*" >&2
    tail -n 5 "$state"/*.log >&2
    exit 1
}

# Runs a command until it succeeds, for at most about a minute.
await() {
    local deadline=$((SECONDS + 60))
    until "$@" >/dev/null 2>&1; do
        [ $SECONDS -lt $deadline ] || fail "waited too long for: $*"
        sleep 0.02
    done
}

node_is_idle() { [ "$(sinfo --noheader --format=%t)" = idle ]; }

start_slurm() {
    hostname localhost
    ip link set lo up
    # Name look-ups skip IPv4 on a machine whose only address is 127.0.0.1.
    ip address add 127.0.0.2/8 dev lo
    chmod 755 "$state"
    mkdir "$state/controller" "$state/node"
    export SLURM_CONF=$state/slurm.conf
    cat >"$SLURM_CONF" <<END
ClusterName=matchday
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmdParameters=config_overrides
ProctrackType=proctrack/pgid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=all Nodes=localhost Default=YES
END
    mungekey --create --keyfile="$state/munge.key"
    munged --foreground --force --key-file="$state/munge.key" --socket="$state/munge.socket" \
        --pid-file="$state/munged.pid" --seed-file="$state/munged.seed" 2>"$state/munged.log" &
    daemons+=($!)
    await test -S "$state/munge.socket"
    slurmctld -D >"$state/slurmctld.log" 2>&1 &
    daemons+=($!)
    slurmd -D -N localhost >"$state/slurmd.log" 2>&1 &
    daemons+=($!)
    await node_is_idle
}

await_jobs() {
    while [ -n "$(squeue --noheader)" ]; do sleep 0.5; done
}

# The value of a top-level key of a result file.
field() { sed -n "s/^  \"$2\": \"\?\([^\",]*\).*/\1/p" "$1"; }

merge() { "$matchday" merge "$1" -o "$1.json" >"$1.txt" || [ $? -ne 2 ]; }

expect_proof() {
    merge "$1"
    for key in status objective; do
        [ "$(field "$1.json" $key)" = "$(field single.json $key)" ] || fail "$1: $(cat "$1.txt")"
    done
}

print_row() {
    awk -v parts="$1" -v result="$(field "$2" status) $(field "$2" objective)" \
        -v work="$(field "$2" work)" -v single="$(field single.json work)" \
        'BEGIN { printf "| %s | %s | %.3g | %.2f |\n", parts, result, work, work / single }'
}

trap stop_slurm EXIT
start_slurm
cd "$state"

"$matchday" solve "${league[@]}" --threads 1 --seed 1 --time-limit 3600 -q -o single.json || true
[[ $(field single.json status) =~ optimal|infeasible ]] || fail "the single run proved nothing"

"$matchday" split "${league[@]}" --parts 4 -o killed >/dev/null
job=$(sbatch --parsable killed/slurm.sh)
await test -e killed/logs/1.log
scancel --batch --signal=KILL "${job}_1"
await_jobs
! grep -q ': finished' killed/logs/1.log || fail "part 1 ended too soon: give a harder league"
merge killed
echo "With part 1 killed:" && cat killed.txt
[[ $(field killed.json status) =~ ^(feasible|unknown)$ ]] || fail "merge claimed a proof"
grep -qx 'Parts to run: 1' killed.txt || fail "merge did not name part 1"
sbatch --quiet --array=1 killed/slurm.sh
await_jobs
expect_proof killed
echo "With part 1 run again:" && cat killed.txt

"$matchday" split "${league[@]}" --parts 4 -o local >/dev/null
sh local/parallel.sh >/dev/null
expect_proof local
echo "GNU parallel gives the same."

printf '\n| parts | result | counted work | against the single run |\n| ---: | --- | ---: | ---: |\n'
print_row 1 single.json
for parts in 4 64; do
    "$matchday" split "${league[@]}" --parts $parts -o "in-$parts" >/dev/null
    sbatch --quiet "in-$parts/slurm.sh"
    await_jobs
    expect_proof "in-$parts"
    print_row $parts "in-$parts.json"
done
