#!/bin/bash
# What frames.mk and farm.sh share. A plan is a folder with one packed scene, the pipe that draws it, and the frames
# that are finished. Its name is a hash of the scene and the pipe, so it never holds a frame of any other.
set -euo pipefail

usage() {
    cat >&2 <<END
usage: plan.sh pack FOLDER INPUT... [OPTION...]  point FOLDER/plan to the plan for these arguments of hanga
       plan.sh jobs FOLDER BATCH                 list its jobs of BATCH frames, as FIRST-LAST
       plan.sh missing FOLDER BATCH              list only those that lack a frame
       plan.sh publish FOLDER                    point FOLDER/frames to its frames, if all are there
END
    exit 2
}

fail() {
    printf 'plan.sh: %s\n' "$*" >&2
    exit 1
}

# With hanga's own folder first on the PATH, the stages go by their bare names, which any host can look up.
explain() {
    local program
    program=$(command -v hanga) || fail "cannot find hanga; put its folder on the PATH"
    PATH=$(dirname "$(readlink -f "$program")"):$PATH hanga "$@" --backend=cpu --explain -o -
}

# A file that a job read for itself would not reach the hosts, and a change to it would go unnoticed.
refuse_files() {
    local word words
    eval "words=(${1// | / })"
    for word in "${words[@]}"; do
        [[ $word != --*=*[./]* || ! -f ${word#*=} ]] ||
            fail "$word names a file; set that in a .scene file and add it to the inputs, so that it is packed"
    done
}

# Writes the settings for the drawing stages $1 and the stream $2.
print_settings() {
    local listing first count format=png
    listing=$(hangainfo "$2")
    first=$(awk '/^FRAM/ { getline; print $2 }' <<<"$listing")
    count=$(awk 'END { print $7 }' <<<"$listing")
    [[ ${1##* | } != strips2svg* ]] || format=svg
    printf '%s=%q\n' version "$(hanga --version)" drawing "$1" format "$format" \
        first "$first" last $((first + count - 1))
}

# The stages up to meshview run here, once. They leave a stream with every frame's camera and pose.
pack() {
    local pipe drawing name
    mkdir -p "$folder"
    [[ -L $folder/frames || ! -e $folder/frames ]] || fail "$folder/frames is in the way; choose another folder"
    rm -f "$folder/frames" "$folder/plan"

    pipe=$(explain "$@")
    drawing=faceid${pipe#* | faceid}
    [[ $drawing != *' --format=y4m '* ]] || fail "frames are PNG or SVG files; make the video from those"
    [[ $drawing != *' | graftalplace'* ]] ||
        fail "with --graftal-pixel, each job would place its own graftals; store them in a stream, and draw that"
    refuse_files "$drawing"

    draft=$(mktemp -d "$folder/.draft-XXXXXX")
    trap 'rm -rf "$draft"' EXIT
    eval "${pipe%% | faceid*}" --pack >"$draft/scene.hgs"
    print_settings "${drawing% -o -}" "$draft/scene.hgs" >"$draft/settings"
    cat "$(dirname "$0")/job.sh" >"$draft/job.sh"

    name=hanga-$(cd "$draft" && cat scene.hgs settings job.sh | sha256sum | cut -c 1-16)
    mkdir -p "$folder/$name/frames"
    mv "$draft"/{scene.hgs,settings,job.sh} "$folder/$name"
    ln -s "$name" "$folder/plan"
}

# A frame gets its name only when it is whole. An empty one is what a power cut can leave.
has_frames() {
    local number file
    for ((number = $1; number <= $2; number++)); do
        printf -v file '%06d.%s' "$number" "$format"
        [[ -s $folder/plan/frames/$file ]] || return 1
    done
}

# Lists the jobs of $2 frames: all of them, or with $1 = missing, those that are still to do.
list_jobs() {
    local first last format start end
    [[ $2 =~ ^[1-9][0-9]{0,8}$ ]] || fail "a batch of '$2' frames is impossible; give a number from 1 up"
    # shellcheck source=/dev/null
    source "$folder/plan/settings"
    for ((start = first; start <= last; start += $2)); do
        end=$((start + $2 - 1 < last ? start + $2 - 1 : last))
        [[ $1 == missing ]] && has_frames "$start" "$end" || echo "$start-$end"
    done
}

publish() {
    local missing
    missing=$(list_jobs missing 1)
    [[ -z $missing ]] || fail "$(wc -l <<<"$missing") of the frames are missing, from ${missing%%-*} on; run it again"
    ln -sfn "$(readlink "$folder/plan")/frames" "$folder/frames"
}

(($# >= 2)) || usage
action=$1 folder=$2
shift 2
[[ $action == pack || -f $folder/plan/settings ]] || fail "$folder has no plan yet"
case $action:$# in
pack:*) pack "$@" ;;
jobs:1 | missing:1) list_jobs "$action" "$1" ;;
publish:0) publish ;;
*) usage ;;
esac
