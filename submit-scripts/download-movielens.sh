#!/usr/bin/env bash
# Downloads a MovieLens data set from GroupLens, whose terms of use are in its README.
#   download-movielens.sh [ml-100k|ml-1m|ml-10m|ml-25m|ml-32m|ml-latest-small] [FOLDER]
# MOVIELENS_URL names a mirror.
set -euo pipefail

name=${1:-ml-1m}
folder=${2:-data}
if [[ ! $name =~ ^ml-[a-z0-9-]+$ ]]; then
  echo "error: '$name' is not the name of a data set, such as ml-1m" >&2
  exit 2
fi

mkdir -p "$folder"
archive=$(mktemp "$folder/.download.XXXXXX")
trap 'rm -f "$archive"' EXIT
curl --fail --location --silent --show-error --retry 3 --output "$archive" \
  "${MOVIELENS_URL:-https://files.grouplens.org/datasets/movielens}/$name.zip"
unzip -q -n "$archive" -d "$folder"
echo "unpacked $name into $folder" >&2
