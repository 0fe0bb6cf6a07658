#!/bin/bash
# usage: bash PLAN/job.sh FIRST-LAST
# Draws those frames of the plan that plan.sh has copied this into. On the machine that made the plan they go into its
# frames/. A host has no such folder, and leaves them in FIRST-LAST.tar to be fetched.
set -euo pipefail

range=$1
cd -P -- "$(dirname "$0")"
declare version drawing format
# shellcheck source=/dev/null
source ./settings

found=$(hanga --version)
if [[ $found != "$version" ]]; then
    echo "job.sh: $HOSTNAME has $found, and the scene was packed by $version; install the same on every host" >&2
    exit 1
fi

draw_into() {
    meshview --frames="${range/-/:}" scene.hgs | eval "$drawing -o $1/%06d.$format"
}

if [[ -d frames ]]; then
    draw_into frames
else
    draft=$(mktemp -d draft-XXXXXX)
    trap 'rm -rf "$draft" "$draft.tar"' EXIT
    draw_into "$draft"
    tar -cf "$draft.tar" -C "$draft" .
    mv "$draft.tar" "$range.tar"
fi
