#!/bin/bash
# Draws an animation's frames on many machines, with GNU Parallel. Run it again to resume.
set -euo pipefail
shopt -s nullglob

TRIES=3 # of a job that fails, and of fetching its frames

usage() {
    cat <<END
usage: farm.sh [--batch FRAMES] FOLDER [OPTION OF PARALLEL...] -- INPUT... [OPTION OF HANGA...]

example: farm.sh pine --sshlogin :,ash,birch -- pine.obj --turntable 240

A job has $batch frames. FOLDER/frames appears when every frame is there.
END
}

# Moves the frames that the hosts have sent back into the plan. Of an archive that is not whole, none counts.
unpack() {
    local archive
    for archive in "$plan"/*.tar; do
        rm -rf "$plan/unpacked"
        mkdir "$plan/unpacked"
        if tar -xf "$archive" -C "$plan/unpacked"; then
            find "$plan/unpacked" -type f -exec mv -t "$plan/frames" {} +
        fi
        rm -rf "$archive" "$plan/unpacked"
    done
}

# Parallel logs a job as done even if its frames never came back. So the jobs in $1 are struck from the log, as is a
# line that was cut short. A line's last word is its job.
strike_from_log() {
    [[ -f $log ]] || return 0
    awk 'FNR == NR { missing[$0]; next } FNR == 1 || ($NF ~ /^[0-9]+-[0-9]+$/ && !($NF in missing))' \
        - "$log" <<<"$1" >"$log.new"
    mv "$log.new" "$log"
}

run_parallel() {
    "$planner" jobs . "$batch" |
        parallel --jobs 2 --joblog "$log" --resume-failed --retries "$TRIES" \
            --basefile "$plan/scene.hgs" --basefile "$plan/settings" --basefile "$plan/job.sh" \
            --return "$plan/{}.tar" --cleanup "${options[@]}" bash "$plan/job.sh" {}
}

batch=24
if [[ ${1-} == --help ]]; then
    usage
    exit
elif [[ ${1-} == --batch && $# -gt 1 ]]; then
    batch=$2
    shift 2
fi

folder=${1-}
options=()
while shift && [[ ${1---} != -- ]]; do
    options+=("$1")
done
if [[ $folder == -* || $# -lt 2 ]]; then
    usage >&2
    exit 2
fi
if [[ $(parallel --version 2>&1) != 'GNU parallel'* ]]; then
    echo "farm.sh: cannot find GNU Parallel; on Debian, install parallel and rsync" >&2
    exit 1
fi

planner=$(dirname "$(readlink -f "$0")")/plan.sh
"$planner" pack "$folder" "${@:2}"

# A host gets the plan under the same relative name, in its home folder. Parallel knows a job only by its place in the
# list, so each size of batch has a log of its own.
cd -- "$folder"
plan=$(readlink plan)
log=$plan/jobs-of-$batch.log

unpack
status=0
for ((try = 0; try < TRIES && status == 0; try++)); do
    missing=$("$planner" missing . "$batch")
    [[ -n $missing ]] || break
    strike_from_log "$missing"
    run_parallel || status=$?
    unpack
done
"$planner" publish .
