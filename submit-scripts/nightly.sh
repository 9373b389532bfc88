#!/usr/bin/env bash
# Refits from yesterday's model and writes each user's top ten into a local FOLDER. If the fit fails
# or its held-out RMSE is above MAX_RMSE, yesterday's model and lists stay. In a crontab:
#   30 2 * * * /opt/spark-bmc/submit-scripts/nightly.sh /data/ratings.csv /data/bmc 0.95
# Further arguments, such as --config FILE, go to both commands.
set -euo pipefail

if (($# < 3)); then
  echo "usage: nightly.sh RATINGS FOLDER MAX_RMSE [options]" >&2
  exit 2
fi
bmc=$(dirname "$0")/bmc
folder=$2
mkdir -p "$folder"

exec 9>"$folder/nightly.lock"
if command -v flock >/dev/null && ! flock -n 9; then
  echo "error: the previous run in $folder has not ended" >&2
  exit 1
fi

options=(--model "$folder/model" --overwrite --quiet "${@:4}")
start=()
[[ ! -d $folder/model ]] || start=(--init-model "$folder/model")

"$bmc" fit "$1" "${options[@]}" ${start[@]+"${start[@]}"} --max-held-out-rmse "$3" \
  --checkpoint-dir "$folder/checkpoints" --summary "$folder/summary.json" \
  --report "$folder/report.html" >/dev/null
"$bmc" recommend "${options[@]}" --top 10 --output "$folder/top10.csv" >/dev/null
