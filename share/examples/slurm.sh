#!/bin/sh
# A Slurm job that simulates a curve down to a FER of about 1e-7: sbatch slurm.sh
# It has not been run on a real cluster. Fit the nodes, cores and modules to your site.
#
#SBATCH --job-name=floe
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=02:00:00
#SBATCH --requeue
set -eu

# A catalogue for this job alone. Bring it home afterwards with: floe merge campaign.db
export FLOE_DB="$SLURM_SUBMIT_DIR/campaign.db"

# One rank for each node, with a thread for each of its cores. With --total the stored frames count
# towards the limit, so a job that is requeued or submitted again goes on where it stopped.
srun --mpi=pmix --cpus-per-task="$SLURM_CPUS_PER_TASK" \
    floe simulate nr:1024,512 --precoder crc:crc11 --list 32 --ebn0 1:0.25:3 \
    --errors 200 --total --output curve.csv --force
