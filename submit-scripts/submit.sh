#!/usr/bin/env bash
# Submits the jar in cluster deploy mode. The scripts beside this one call it.
#   submit.sh [spark-submit options] -- COMMAND [options]
# Later settings win: the cluster's spark-defaults.conf, conf/cluster.conf, a local file named by
# --config, then the options. BMC_JAR and BMC_CONFIG name another jar or another cluster.conf.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jar=$root/lib/spark-bmc.jar
[[ -f $jar ]] || jar=$root/spark-job/target/spark-bmc.jar

fail() {
  echo "error: $1" >&2
  exit 2
}

# The driver runs elsewhere and cannot open a local file, so each line travels as a Spark setting.
settings=()
read_settings() {
  [[ -f $1 && -r $1 ]] || fail "cannot read the config file $1"
  local line key
  while IFS= read -r line || [[ -n $line ]]; do
    [[ ${line#$'\xef\xbb\xbf'} =~ ^[[:space:]]*([^#[:space:]=][^[:space:]=]*)[[:space:]]*=?[[:space:]]*(.*[^[:space:]])?[[:space:]]*$ ]] || continue
    key=${BASH_REMATCH[1]}
    case $key in
      spark.*) ;;
      master | driver-memory) key=spark.${key/-/.} ;;
      *) key=spark.bmc.$key ;;
    esac
    settings+=(--conf "$key=${BASH_REMATCH[2]}")
  done <"$1"
}
read_settings "${BMC_CONFIG:-$root/conf/cluster.conf}"

options=()
while (($#)) && [[ $1 != -- ]]; do
  options+=("$1")
  shift
done
(($# > 1)) || fail "give a command, such as: fit INPUT --model DIR --summary FILE"
shift

# Spark's own options must reach spark-submit: by the time the driver runs, it has been sized.
arguments=()
while (($#)); do
  case $1 in
    --conf=* | --driver-memory=* | --config=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
    --conf | --driver-memory | --config)
      (($# > 1)) || fail "$1 needs a value"
      if [[ $1 != --config ]]; then
        options+=("$1" "$2")
      elif [[ -f $2 ]]; then
        read_settings "$2"
      else
        arguments+=("$1" "$2")
      fi
      shift 2
      ;;
    *) arguments+=("$1") && shift ;;
  esac
done

exec "${SPARK_HOME:+$SPARK_HOME/bin/}spark-submit" --class org.sparkbmc.cli.Main --name spark-bmc \
  --deploy-mode cluster ${settings[@]+"${settings[@]}"} ${options[@]+"${options[@]}"} \
  "${BMC_JAR:-$jar}" ${arguments[@]+"${arguments[@]}"}
