"""usage: run.py SECONDS [TARGET...]

`make fuzz` runs this in the build folder. Each target has a corpus in fuzzing/corpus, which lasts from run to run. What
crashes, leaks, hangs or takes too much memory is left in fuzzing/found, and makes the exit status 1.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

from seeds import HERE, seeds

FUZZER = "fuzzing/fuzzer"
FOUND = Path("fuzzing/found")
LARGEST_INPUT = 1 << 16
PATIENCE = 20  # seconds for one input

# In child processes, so that the search goes on after a find.
KEEP_GOING = ["-fork=1", "-ignore_crashes=1", "-ignore_timeouts=1", "-ignore_ooms=1"]


def fuzz(target: str, seconds: int) -> int:
    """Prints a line of figures, and returns the number of finds."""
    corpus = Path("fuzzing/corpus", target)
    corpus.mkdir(parents=True, exist_ok=True)
    FOUND.mkdir(exist_ok=True)
    samples = seeds(target)
    for number, sample in enumerate(samples):
        (corpus / f"seed-{number}").write_bytes(sample)

    log = Path(f"fuzzing/{target}.log")
    room = min(LARGEST_INPUT, 1024 + 2 * max(map(len, samples)))
    limits = [f"-max_total_time={seconds}", f"-timeout={PATIENCE}", f"-max_len={room}"]
    environment = os.environ | {"FUZZ_TARGET": target, "FUZZ_FURNITURE": str(HERE / "furniture")}
    with log.open("wb") as file:
        command = [FUZZER, *KEEP_GOING, *limits, f"-artifact_prefix={FOUND}/{target}-", str(corpus)]
        subprocess.run(command, stderr=file, env=environment, check=False)

    progress = re.findall(r"^#(\d+): cov: (\d+) .* time: (\d+)s", log.read_text(errors="replace"), re.MULTILINE)
    if not progress:
        sys.exit(f"{target}: the fuzzer did not run; see {log}")
    runs, edges, spent = progress[-1]
    finds = [path for path in FOUND.glob(f"{target}-*") if "slow-unit" not in path.name]
    print(f"{target}: {spent} s, {runs} runs, {edges} edges, {len(finds)} in {FOUND}", flush=True)
    return len(finds)


def main() -> None:
    known = subprocess.run([FUZZER], capture_output=True, text=True, check=True).stdout.split()
    targets = sys.argv[2:] or known
    if not set(targets) <= set(known):
        sys.exit(f"the targets are: {' '.join(known)}")
    sys.exit(sum(fuzz(target, int(sys.argv[1])) for target in targets) > 0)


if __name__ == "__main__":
    main()
