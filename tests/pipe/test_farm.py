"""The recipes for make and GNU Parallel give the bytes of a single run, whatever befalls their jobs.

No test leaves this machine. The only host is a folder, behind a mock of ssh.
"""

import os
import shlex
import shutil
import signal
import time
import unittest

from support import BUILD, PATIENCE, ROOT, Case

RECIPES = shlex.quote(str(ROOT / "recipes"))
FRAMES = 5
FILM = f"--size 48x36 --turntable {FRAMES}"
QUICK = f"{FILM} --style flat"  # a short pipe

# Stands before meshview on the PATH. It notes each job, and then does what the file `fault` says.
WATCHER = """#!/bin/bash
if [[ $1 == --frames=* ]]; then
    echo "${{1#*=}}" >>{folder}/jobs
    [[ ! -f {folder}/fault ]] || source {folder}/fault
fi
exec {build}/meshview "$@"
"""

# Runs the command in the host's home folder and with its SHELL, as sshd would. With the file `lossy`, one fetch fails.
MOCK_SSH = """#!/bin/bash
while [[ $1 != mockhost ]]; do shift || exit; done
shift
[[ $1 != -- ]] || shift
[[ $* == *--sender* ]] && rm {folder}/lossy 2>/dev/null && exit 255
cd {folder}/host && HOME=$PWD SHELL=$BASH exec bash -c "$*"
"""


class Recipe(Case):
    def setUp(self) -> None:
        super().setUp()
        for name, script in (("meshview", WATCHER), ("ssh", MOCK_SSH)):
            self.write(
                f"mocks/{name}", script.format(folder=shlex.quote(str(self.folder)), build=shlex.quote(str(BUILD)))
            )
            (self.folder / "mocks" / name).chmod(0o755)
        self.sandbox = 'env -u MAKEFLAGS -u MAKELEVEL -u PARALLEL HOME="$PWD" PATH="$PWD/mocks:$PATH"'

    def succeed(self, command: str) -> None:
        """It may have something to say."""
        result = self.attempt(command)
        self.assertEqual(result.returncode, 0, result.stderr.decode())

    def jobs_run(self) -> list[str]:
        """Since the last call."""
        log = self.folder / "jobs"
        jobs = log.read_text().split() if log.exists() else []
        log.unlink(missing_ok=True)
        return sorted(jobs)

    def frames_in(self, folder: str) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in (self.folder / folder).iterdir()}

    def assert_as_single_run(self, arguments: str, extension: str = "png") -> dict[str, bytes]:
        self.succeed(f"rm -rf single; mkdir single; hanga {arguments} --backend cpu -o single/%06d.{extension}")
        frames = self.frames_in("single")
        self.assertEqual(self.frames_in("film/frames"), frames)
        self.assertGreater(len(set(frames.values())), 1)
        return frames

    def assert_unfinished(self, command: str, pattern: str) -> None:
        result = self.attempt(command)
        self.assertNotEqual(result.returncode, 0)
        self.assertRegex(result.stderr.decode(), pattern)
        self.assertNotIn("frames", os.listdir(self.folder / "film"))


class Make(Recipe):
    def make(self, inputs: str, options: str) -> str:
        settings = shlex.join([f"INPUT={inputs}", f"OPTIONS={options}", "FOLDER=film", "BATCH=3"])
        return f"{self.sandbox} make -j 2 -f {RECIPES}/frames.mk {settings}"

    def test_draws_a_print_and_then_only_what_is_missing(self) -> None:
        options = f"{FILM} --ink 'ochre 40%'"
        self.output(self.make("cube.obj", f"{options} --backend gl"))
        self.assertEqual(self.jobs_run(), ["0:2", "3:4"])

        self.write("film/frames/000003.png", "")
        self.output(self.make("cube.obj", f"{options} --backend gl"))
        self.assertEqual(self.jobs_run(), ["3:4"])
        self.assert_as_single_run(f"cube.obj {options}")

    def test_no_frame_outlives_a_change_of_the_model_or_the_options(self) -> None:
        self.write("cube.scene", "[model]\nfile = cube.obj\n")
        self.output(self.make("cube.scene", QUICK))
        before = self.frames_in("film/frames")

        self.write("cube.obj", self.read("cube.obj").replace(b"v 1 1 1", b"v 1 2 1"))
        os.utime(self.folder / "cube.obj", (0, 0))
        self.output(self.make("cube.scene", QUICK))
        self.assertNotEqual(self.assert_as_single_run(f"cube.scene {QUICK}"), before)

        self.write("fault", "[[ $1 != *=3:* ]] || exit 1")
        self.assert_unfinished(self.make("cube.scene", f"{QUICK} --background indigo"), "3-4")

    def test_moving_paper_as_svg_from_a_later_frame(self) -> None:
        shutil.copy(ROOT / "examples/origami/simple-fold.cp", self.folder)
        options = "--size 48x36 --open-to 60 --pose-frames 6 --frames 2:9 --format svg"
        self.succeed(self.make("simple-fold.cp", options))
        self.assertEqual(self.jobs_run(), ["2:4", "5:5"])
        self.assert_as_single_run(f"simple-fold.cp {options}", "svg")

    def test_refuses_what_it_cannot_share_out(self) -> None:
        self.write("tile.png", "")
        for inputs, options, pattern in (
            ("cube.obj", "--pattern tile.png", "--pattern=tile.png names a file"),
            ("cube.obj", "--format y4m", "frames are PNG or SVG"),
            ("cube.obj", "--graftal fur --graftal-pixel 9,9", "--graftal-pixel"),
            ("missing.obj", "", "missing.obj"),
        ):
            with self.subTest(pattern):
                self.assert_unfinished(self.make(inputs, options), pattern)


@unittest.skipUnless(shutil.which("parallel") and shutil.which("rsync"), "needs GNU Parallel and rsync")
class Parallel(Recipe):
    def farm(self, options: str) -> str:
        return f"{self.sandbox} {RECIPES}/farm.sh --batch 3 film {options} -- cube.obj {QUICK}"

    def wait_for(self, name: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not (self.folder / name).exists():
            self.assertLess(time.monotonic(), deadline, f"{name} never came")
            time.sleep(0.02)

    def test_resumes_after_a_worker_is_killed(self) -> None:
        # The job 3-4 gets its first frame, names its worker, and then stalls for as long as that lives.
        self.write(
            "fault",
            f"""if [[ $1 == *=3:4 ]]; then
                    {shlex.quote(str(BUILD))}/meshview --frames=3:3 "$2" | head -c -16
                    echo $PPID >../../worker.new && mv ../../worker.new ../../worker
                    exec tail --pid=$PPID --sleep-interval=0.02 -f /dev/null
                fi""",
        )
        farm = self.start(self.farm("--sshlogin : --retries 1"))
        self.wait_for("worker")
        self.wait_for("film/plan/frames/000003.png")
        os.kill(int(self.read("worker")), signal.SIGKILL)
        _, messages = farm.communicate(timeout=PATIENCE)
        self.assertEqual(farm.returncode, 1)
        self.assertIn(b"1 of the frames are missing, from 4 on", messages)
        self.assertFalse((self.folder / "film/frames").exists())
        self.assertEqual(self.jobs_run(), ["0:2", "3:4"])

        (self.folder / "fault").unlink()
        self.write("film/plan/jobs-of-3.log", self.read("film/plan/jobs-of-3.log") + b"2\t:\t17")  # cut short
        self.succeed(self.farm("--sshlogin :"))
        self.assertEqual(self.jobs_run(), ["3:4"])
        self.assert_as_single_run(f"cube.obj {QUICK}")

    def test_host_gets_the_scene_and_tries_again_after_a_failure_and_a_lost_return(self) -> None:
        (self.folder / "host").mkdir()
        self.write("lossy", "")
        self.write("fault", f"[[ $1 != *=3:4 ]] || {{ rm {shlex.quote(str(self.folder))}/fault; exit 1; }}")
        self.succeed(self.farm("--sshlogin 1/mockhost --jobs 1"))
        self.assertEqual(self.jobs_run(), ["0:2", "0:2", "3:4", "3:4"])
        self.assertEqual(self.read("film/plan/jobs-of-3.log").count(b"mockhost\t"), 2)
        self.assertEqual([path for path in (self.folder / "host").rglob("*") if path.is_file()], [])
        self.assert_as_single_run(f"cube.obj {QUICK}")

    def test_host_with_another_version_draws_nothing(self) -> None:
        self.output(f"{RECIPES}/plan.sh pack film cube.obj {QUICK}")
        self.write("mocks/hanga", "#!/bin/sh\necho hanga 0.0.1\n")
        (self.folder / "mocks/hanga").chmod(0o755)
        self.assert_unfinished(
            f"{self.sandbox} bash film/plan/job.sh 0-4", "has hanga 0.0.1, and the scene was packed by"
        )
        self.assertEqual(self.frames_in("film/plan/frames"), {})


if __name__ == "__main__":
    unittest.main()
