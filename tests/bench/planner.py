"""show against luma.core's diff_to_previous and against full frames.

Usage: planner.py VFDLUA [SEED]. Exits with 1 if a target is missed.
"""
import math
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time

from luma.core.framebuffer import diff_to_previous
from PIL import Image

import scenes

SIZES = {"gp1212a02a": (256, 64), "gu126x32f": (126, 32), "gu140x16g": (140, 16)}
ASSUMPTIONS = {"gu140x16g": ["scroll_moves_memory", "scroll_moves_view"]}
TARGETS = {"gp1212a02a": 4, "gu126x32f": 1.3, "gu140x16g": 1.7}
SCENE_TARGETS = {("gp1212a02a", "ticker"): 15, ("gp1212a02a", "pages"): 20}
MOST_CPU = 0.02 / 60


def price(model, left, top, right, bottom):
    """The bytes of the module's cheapest plain write of one rectangle."""
    width, height = right - left, bottom - top
    bands = math.ceil(bottom / 8) - top // 8
    if model == "gp1212a02a":  # down the columns, along each band, or through a selected box
        return min(8 + (width - 1) * 8 + bands, bands * (8 + width), 8 + 5 + width * bands)
    if model == "gu126x32f":  # bands of vertical bytes from any row, or strips of horizontal ones
        return min(math.ceil(height / 8) * (5 + width), math.ceil(width / 8) * (5 + height))
    return 6 + 9 + width * bands


def columns(picture):
    return picture.transpose(Image.TRANSPOSE).tobytes()


def luma(model, frames):
    """Bytes, and processor time for one frame's diff and packing."""
    quickest = math.inf
    for _ in range(7):
        differ, boxes, start = diff_to_previous(), [], time.process_time()
        for frame in frames:
            for part, box in differ.redraw(frame):
                columns(part)
                boxes.append(box)
        quickest = min(quickest, time.process_time() - start)
    return sum(price(model, *box) for box in boxes), quickest / len(frames)


def ours(vfdlua, model, assumed, frames):
    with tempfile.NamedTemporaryFile() as file:
        file.write(b"".join(map(columns, frames)))
        file.flush()
        script = pathlib.Path(__file__).with_suffix(".lua")
        return map(float, subprocess.check_output([vfdlua, script, model, file.name, *assumed]).split())


def main(vfdlua, seed="1"):
    missed = []
    print("| Module | Scene | Full frames | luma | vfdlua | Fewer | Frames a second | CPU, vfdlua | CPU, luma |")
    print("|---|---|--:|--:|--:|--:|--:|--:|--:|")
    runs = [(model, assumed) for model in SIZES for assumed in [[], *([name] for name in ASSUMPTIONS.get(model, []))]]
    for model, assumed in runs:
        size, label = SIZES[model], ", ".join([model, *assumed])
        gains, cpus, luma_cpus = [], [], []
        for name in scenes.NAMES:
            frames = scenes.make(name, *size, seed)
            full = price(model, 0, 0, *size) * len(frames)
            luma_bytes, luma_cpu = luma(model, frames)
            sent, cpu, seconds = ours(vfdlua, model, assumed, frames)
            gain = min(full, luma_bytes) / sent
            gains, cpus, luma_cpus = gains + [gain], cpus + [cpu], luma_cpus + [luma_cpu]
            print(f"| {label} | {name} | {full / len(frames):.0f} | {luma_bytes / len(frames):.1f} | {sent / len(frames):.1f} "
                  f"| {gain:.2f}× | {len(frames) / seconds:.1f} | {cpu * 1e6:.0f} µs | {luma_cpu * 1e6:.0f} µs |")
            if gain < SCENE_TARGETS.get((model, name), 1 / 1.01) or cpu > MOST_CPU:
                missed.append(f"{label} {name}")
        gain, cpu, luma_cpu = map(statistics.geometric_mean, (gains, cpus, luma_cpus))
        print(f"| {label} | **geometric mean** | | | | **{gain:.2f}×** | | {cpu * 1e6:.0f} µs | {luma_cpu * 1e6:.0f} µs |")
        if gain < TARGETS[model] or cpu >= luma_cpu:
            missed.append(f"{label} mean")
    if missed:
        sys.exit("missed: " + ", ".join(missed))


if __name__ == "__main__":
    main(*sys.argv[1:])
