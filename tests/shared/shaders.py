"""Has glslang judge every shader, as GLSL 330 and as GLSL ES 300. The output is TAP.

A shader is put together at run time, so pictures that need every program are drawn on Mesa, which saves what it is
given.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DIALECTS = {"330 core": {}, "300 es": {"HANGA_GL_ES": "1"}}
PICTURES = [
    "models/skiff.obj",
    "models/skiff.obj --style gouraud",
    "models/skiff.obj --style toon",
    "models/skiff.obj --style matte",
    "models/skiff.obj --style painterly",
    "models/skiff.obj --style graftal",
    "models/carp.glb --animation Swim --time 0.3",
    "models/carp.glb --style phong",
    "origami/crane.opx",
]


def shaders_of(hanga, variables, folder):
    """The file of each shader that the pictures need, and its stage as glslang names it."""
    folder.mkdir()
    variables = variables | {"MESA_SHADER_DUMP_PATH": str(folder), "MESA_SHADER_CACHE_DISABLE": "true"}
    variables |= {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}
    for picture in PICTURES:
        command = [hanga, *picture.split(), "--backend=gl", "--size=64x48", "--format=pam", "-o", os.devnull]
        subprocess.run(command, cwd=ROOT / "examples", env=os.environ | variables, check=True)
    return {path: "vert" if "#define VERTEX" in path.read_text() else "frag" for path in sorted(folder.iterdir())}


def left_out(texts):
    """The files of shaders/, and the definitions in the source, that are in none of the texts."""
    wanted = {path.name: path.read_text() for path in (ROOT / "shaders").glob("*.glsl")}
    source = "".join(path.read_text() for path in (ROOT / "libcommon").rglob("gl_*.c"))
    wanted |= {name: f"#define {name}" for name in re.findall(r'"#define (\w+)', source)}
    wanted |= {name: f"#define SHADE {name}" for name in re.findall(r'SOLID_PROGRAM\("(\w+)"', source)}
    return sorted(name for name, piece in wanted.items() if not any(piece in text for text in texts))


def judge(hanga, dialect, folder):
    """Yields whether each check has passed, and its name."""
    shaders = shaders_of(hanga, DIALECTS[dialect], folder)
    texts = [path.read_text() for path in shaders]
    missing = left_out([text for text in texts if text.startswith(f"#version {dialect}")])
    yield not missing, f"{dialect}: every shader is drawn with {' '.join(missing)}".rstrip()

    for path, stage in shaders.items():
        done = subprocess.run(["glslangValidator", "-S", stage, path], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            print(re.sub(r"(?m)^", "# ", done.stdout.strip()))
        yield done.returncode == 0, f"{dialect}: {stage} {path.stem[:12]}"


def main():
    hanga = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        results = [result for dialect in DIALECTS for result in judge(hanga, dialect, Path(scratch, dialect))]
    print(f"1..{len(results)}")
    for number, (passed, name) in enumerate(results, 1):
        print("ok" if passed else "not ok", number, "-", name)
    return int(not all(passed for passed, _ in results))


if __name__ == "__main__":
    sys.exit(main())
