#!/usr/bin/env bash
# Refits from yesterday's model and writes each user's top ten, by relevance, into a local FOLDER.
# LIMIT is the highest held-out RMSE, or ndcg=X for the lowest held-out NDCG; clicks need that form.
# If the fit fails or misses the limit, yesterday's model and lists stay. In a crontab:
#   30 2 * * * /opt/spark-bmc/submit-scripts/nightly.sh /data/ratings.csv /data/bmc 0.95
#   30 3 * * * /opt/spark-bmc/submit-scripts/nightly.sh /data/clicks.csv /data/bmc-clicks ndcg=0.1
# Further arguments go to both commands. Put those of one, such as implicit, in a --config FILE.
set -euo pipefail

if (($# < 3)); then
  echo "usage: nightly.sh INPUT FOLDER MAX_RMSE|ndcg=MIN_NDCG [options]" >&2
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

options=(--model "$folder/model" --rank-by relevance --overwrite --quiet "${@:4}")
start=()
[[ ! -d $folder/model ]] || start=(--init-model "$folder/model")
gate=(--max-held-out-rmse "$3")
[[ $3 != ndcg=* ]] || gate=(--min-held-out-ndcg "${3#ndcg=}")

"$bmc" fit "$1" "${options[@]}" ${start[@]+"${start[@]}"} "${gate[@]}" \
  --checkpoint-dir "$folder/checkpoints" --summary "$folder/summary.json" \
  --report "$folder/report.html" >/dev/null
"$bmc" recommend "${options[@]}" --top 10 --output "$folder/top10.csv" >/dev/null
