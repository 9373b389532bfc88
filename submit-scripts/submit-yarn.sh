#!/usr/bin/env bash
# Runs a command on YARN. With --checkpoint-dir, a second attempt resumes the first.
#   HADOOP_CONF_DIR=/etc/hadoop/conf submit-yarn.sh fit INPUT --model DIR --summary FILE
set -euo pipefail
exec "$(dirname "$0")/submit.sh" \
  --master yarn \
  ${BMC_QUEUE:+--queue "$BMC_QUEUE"} \
  ${BMC_EXECUTORS:+--num-executors "$BMC_EXECUTORS"} \
  --conf spark.yarn.maxAppAttempts=2 \
  -- "$@"
