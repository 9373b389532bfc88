#!/usr/bin/env bash
# Submits the jar in cluster deploy mode, with the spark.* settings of conf/cluster.conf.
# The scripts beside this one call it.
#   submit.sh [spark-submit options] -- COMMAND [options]
# BMC_JAR and BMC_CONFIG name another jar or settings file.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jar=$root/lib/spark-bmc.jar
[[ -f $jar ]] || jar=$root/spark-job/target/spark-bmc.jar

options=()
while (($#)) && [[ $1 != -- ]]; do
  options+=("$1")
  shift
done
if (($# < 2)); then
  echo "error: give a command, such as: fit INPUT --model DIR --summary FILE" >&2
  exit 2
fi

exec "${SPARK_HOME:+$SPARK_HOME/bin/}spark-submit" --class org.sparkbmc.cli.Main --name spark-bmc \
  --deploy-mode cluster --properties-file "${BMC_CONFIG:-$root/conf/cluster.conf}" \
  ${options[@]+"${options[@]}"} "${BMC_JAR:-$jar}" "${@:2}"
