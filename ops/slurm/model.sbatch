#!/usr/bin/env bash
#SBATCH --job-name=model
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --time=12:00:00

# One sidecar on each node, beside the model's ranks. `msebudget serve --broker-host NAME` runs on a
# node that outlasts the job. Submit with: BROKER=NAME:9092 sbatch model.sbatch
set -euo pipefail

# The spool must outlast the job too. Each sidecar has a folder under this one, named for its node.
cd "$SLURM_SUBMIT_DIR"

srun --overlap --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --cpu-bind=none \
  msebudget shim --bootstrap-server "${BROKER:?give the broker as NAME:PORT}" --exit-when-idle 120 &
sidecars=$!

# The binding waits for its sidecar to come up.
srun --overlap ./model

# They end once the ranks have gone and the spools are delivered.
wait "$sidecars"

# If the broker was away at the end, a later job may get other nodes, so deliver what is left now.
for spool in msebudget-data/spool/*/; do
  if compgen -G "$spool*.spool" >/dev/null; then
    echo "$spool is not yet delivered; before the next job, run: msebudget shim --spool-dir $spool --bootstrap-server $BROKER" >&2
  fi
done
