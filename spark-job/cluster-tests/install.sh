#!/usr/bin/env bash
# Puts what the tests need besides jars into target/: the S3 server, and Debian's OpenBLAS.
# Nothing is installed system-wide.
set -euo pipefail
mkdir -p "$(dirname "$0")/target"
cd "$(dirname "$0")/target"

if [[ ! -d moto ]]; then
  python3 -m pip install --quiet --disable-pip-version-check --no-warn-conflicts --upgrade \
    --target moto.new 'moto[s3]==5.2.5' flask flask-cors
  mv moto.new moto
fi

if [[ ! -d debian ]]; then
  mkdir -p apt/lists/partial
  apt=(apt-get -qq -o "Dir::State::Lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt" -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update
  (cd apt && "${apt[@]}" download libopenblas0-pthread libgfortran5 libquadmath0)
  for package in apt/*.deb; do dpkg-deb --extract "$package" debian.new; done
  mv debian.new debian
  rm -r apt
fi
