"""Hatches outside models, and compares the blurred ink with their diffuse light. The output is TAP."""

import argparse
import io
import statistics
import subprocess
import sys
from pathlib import Path

from judges import report
from PIL import Image, ImageFilter

MODELS = ("stanford-bunny", "spot", "fandisk")
LEAST_CORRELATION = 0.8
BLUR = 8  # pixels of 1080
DIFFUSE = ("--style=phong", "--ink=#ffffff", "--specular=0", "--ambient=0", "--shadows", "--transparent")


def draw(hanga, model, *options):
    command = [hanga, model, "--size=1080x1080", *options, "-o-"]
    return Image.open(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout))


def judge(hanga, model):
    light, ink = draw(hanga, model, *DIFFUSE), draw(hanga, model, "--style=hatch")
    inside, *tones = (
        picture.convert("L").filter(ImageFilter.GaussianBlur(BLUR)).tobytes()[::7]
        for picture in (light.getchannel("A"), light, ink)
    )
    correlation = statistics.correlation(*([a for a, cover in zip(tone, inside) if cover > 250] for tone in tones))
    return f"{model.stem}: {correlation:.2f}", ["too low"] * (correlation < LEAST_CORRELATION)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hanga", type=Path)
    parser.add_argument("shared", type=Path, help="the folder that holds data/")
    arguments = parser.parse_args()
    models = [arguments.shared / f"data/models/{name}.obj" for name in MODELS]
    return report(len(models), (judge(arguments.hanga, model) for model in models))


if __name__ == "__main__":
    sys.exit(main())
