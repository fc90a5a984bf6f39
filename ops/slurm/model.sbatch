#!/usr/bin/env bash
#SBATCH --job-name=model
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --time=12:00:00

# Runs ./model with a sidecar on each node. `msebudget serve --broker-host NAME` runs on a node that
# outlasts the job. Submit it from a folder that all nodes share: BROKER=NAME:9092 sbatch model.sbatch
set -euo pipefail
export BROKER=${BROKER:?give the broker as NAME:PORT}
command -v msebudget >/dev/null || { echo "msebudget is not on the PATH" >&2 && exit 1; }
cd "$SLURM_SUBMIT_DIR"

# Jobs may share a node, so each has its own socket and spools. The spools must outlast the job.
export MSEBUDGET_SOCKET=/tmp/msebudget-$UID/job-$SLURM_JOB_ID.sock
export SPOOLS=$PWD/msebudget-data/spool
export MODEL_ENDED=$SPOOLS/ended-$SLURM_JOB_ID

# Prints the spools that hold records, oldest job first, but for those of other jobs that still run.
undelivered() {
  local spool
  for spool in "$SPOOLS"/*/; do
    set -- "$spool"*.spool
    [[ -e $1 ]] || continue
    if [[ $spool =~ /job-([0-9]+)-[^/]*/$ && ${BASH_REMATCH[1]} != "$SLURM_JOB_ID" ]]; then
      [[ $(squeue --noheader --jobs="${BASH_REMATCH[1]}" --format=%T 2>/dev/null) =~ RUNNING|SUSPENDED ]] && continue
    fi
    echo "${spool%/}"
  done | sort -V
}

drain=(msebudget shim --drain --bootstrap-server "$BROKER" --spool-dir)

# One try gives the broker some twenty seconds, which a busy node or a restart of serve can use up.
deliver() {
  for _ in 1 2 3 4; do
    "${drain[@]}" "$1" && return
  done
  return 1
}

report_undelivered() {
  undelivered | while IFS= read -r spool; do
    printf 'not delivered; the next job tries again, or run: %s %q\n' "${drain[*]}" "$spool" >&2
  done
}

# What runs on each node. At the time limit, and on scancel, Slurm sends TERM to every process of the
# job. The sidecar ignores that, and serves the model until it has written its checkpoint and ended.
# It watches for a file, since a signal to srun may kill its tasks outright.
# shellcheck disable=SC2016 # It is expanded on the node.
sidecar='
  trap "" TERM
  msebudget shim --bootstrap-server "$BROKER" --spool-dir "$SPOOLS/job-$SLURM_JOB_ID-$SLURMD_NODENAME" &
  while [[ ! -e $MODEL_ENDED ]] && kill -0 $! 2>/dev/null; do sleep 1; done
  kill -HUP $! 2>/dev/null
  wait $! || (($? == 128 + 1))'

# However the model ends. The job's status is the model's, or 1 if only a sidecar failed.
finish() {
  local status=$?
  trap '' TERM
  touch "$MODEL_ENDED"
  if ! wait "$sidecars"; then
    echo "a sidecar did not end in order; msebudget runs lists any missing steps" >&2
    ((status != 0)) || status=1
  fi
  rm -f "$MODEL_ENDED"
  report_undelivered
  exit "$status"
}

# Steps that arrive after later ones are rejected, so what earlier jobs have left goes first.
mapfile -t left < <(undelivered)
for spool in ${left[@]+"${left[@]}"}; do
  if ! deliver "$spool"; then
    report_undelivered
    echo "the model was not started" >&2
    exit 1
  fi
done

mkdir -p "$SPOOLS"
rm -f "$MODEL_ENDED"
srun --overlap --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --cpu-bind=none --export=ALL bash -c "$sidecar" &
sidecars=$!
trap finish EXIT
# The shell runs a trap only when its command has ended, so this makes it wait for the model.
trap : TERM

# The ranks wait for their sidecar to come up.
srun --overlap --export=ALL ./model
