#!/usr/bin/env bash
# Flies a campaign on Slurm: a job array with one task for each shard, and a merge that waits for it.
set -euo pipefail

usage() {
    cat >&2 <<'TEXT'
Usage:   submit-campaign.sh SHARDS DIR PKG --runs N [other options of nrho-onboard campaign]
Example: submit-campaign.sh 100 study plan.uplink --runs 1000000 --require-success 0.999

The result goes to DIR, the shards to DIR/shards and the jobs' logs to DIR/logs. All nodes must see DIR and PKG.
It prints the merge's job number. To finish shards that were stopped, submit the same command again.

  NRHO_ONBOARD    the tool [nrho-onboard]
  CPUS_PER_SHARD  the cores of each task [1]
  SBATCH_*        Slurm's own settings, such as SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT
TEXT
    exit 2
}

tool=${NRHO_ONBOARD:-nrho-onboard}

# Each job runs this same script, in one of two roles.
case ${1:-} in
    --as-shard)
        exec "$tool" campaign "${@:4}" --threads "${SLURM_CPUS_PER_TASK:-1}" \
            --shard "$SLURM_ARRAY_TASK_ID/$2" --out "$3/shards/$SLURM_ARRAY_TASK_ID"
        ;;
    --as-merge)
        exec "$tool" merge "$2"/shards/* --out "$2" "${@:3}"
        ;;
esac

[[ $# -ge 4 && $1 =~ ^[1-9][0-9]*$ ]] || usage
command -v "$tool" >/dev/null || { echo "$tool is not found. Put it on PATH, or set NRHO_ONBOARD." >&2; exit 2; }
shards=$1 folder=$2
shift 2

# A gate judges the whole campaign, so each goes to the merge and not to the shards. The tool takes an option's value
# after a space, an equals sign or a colon.
campaign=() gates=()
while [[ $# -gt 0 ]]; do
    case ${1%%[=:]*} in
        --require-success | --require-promise | --require-kept)
            gates+=("$1")
            if [[ $1 != *[=:]?* ]]; then
                [[ $# -ge 2 ]] || usage
                gates+=("$2")
                shift
            fi
            ;;
        --require* | --shard | --out | --threads) usage ;;
        *) campaign+=("$1") ;;
    esac
    shift
done

mkdir -p "$folder/logs"
logs=${folder//%/%%}/logs
array=$(sbatch --parsable --job-name nrho-shard --array "0-$((shards - 1))" --cpus-per-task "${CPUS_PER_SHARD:-1}" \
    --requeue --open-mode append --output "$logs/shard-%a.log" "$0" --as-shard "$shards" "$folder" "${campaign[@]}")

# After "any" end, and not only a good one: the merge then names the shards that failed, and does not wait for ever.
merge=$(sbatch --parsable --job-name nrho-merge --dependency "afterany:${array%%;*}" --output "$logs/merge.log" \
    "$0" --as-merge "$folder" ${gates[@]+"${gates[@]}"})
echo "${merge%%;*}"
