#!/bin/bash
# usage: plain-cpu.sh HANGA
# Runs every stage of some pipes on an emulated x86-64 that has no AVX, and expects the bytes of this processor.
# The output is TAP.
set -uo pipefail

hanga=$1
examples=$(dirname "$0")/../examples
cases=(
    "models/sailboat.obj --pattern=waves --shading=sphere"
    "models/bridge.obj --style=lines --format=svg"
    "models/vase.bpt --style=toon --turntable=2 --format=y4m"
    "models/skiff.obj --style=painterly --dabs=2000"
    "models/squirrel.obj --style=graftal"
    "models/skiff.obj --style=sobel"
    "origami/crane.opx --open=10"
)

echo "1..${#cases[@]}"
status=0
for i in "${!cases[@]}"; do
    read -r model options <<<"${cases[i]}"
    # shellcheck disable=SC2086 # the options are several words
    pipe=$("$hanga" "$examples/$model" $options --size=301x203 --backend=cpu --explain -o -) || exit
    emulator='qemu-x86_64 -cpu qemu64'
    if native=$(eval "$pipe" | cksum) && plain=$(eval "$emulator ${pipe// | / | $emulator }" | cksum) &&
        [[ $plain == "$native" ]]; then
        echo "ok $((i + 1)) - ${cases[i]}"
    else
        echo "not ok $((i + 1)) - ${cases[i]}"
        status=1
    fi
done
exit $status
