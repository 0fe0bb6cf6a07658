"""Blender's side of the benchmark. blender.py runs it, with a job in JSON and an output file after `--`."""

import json
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bpy  # type: ignore[import]
from mathutils import Matrix, Vector  # type: ignore[import]

Job = dict[str, Any]
Camera = dict[str, list[float]]

BMP_HEADER = 54  # bytes before the pixels


def load_scene(job: Job) -> None:
    """Leaves the model, in its own coordinates, and a camera."""
    for thing in list(bpy.data.objects):
        if thing.type != "CAMERA":
            bpy.data.objects.remove(thing)

    # This is the importer in C++, many times faster than import_scene.obj. These axes turn nothing.
    bpy.ops.wm.obj_import(filepath=job["model"], forward_axis="Y", up_axis="Z")

    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = job["size"]
    scene.render.resolution_percentage = 100


def place_camera(camera: Camera) -> None:
    eye = Vector(camera["eye"])
    offset = eye - Vector(camera["target"])
    back = offset.normalized()
    right = Vector(camera["up"]).cross(back).normalized()
    axes = Matrix((right, back.cross(right), back)).transposed()
    bpy.context.scene.camera.matrix_world = Matrix.Translation(eye) @ axes.to_4x4()

    lens = bpy.context.scene.camera.data
    lens.sensor_fit = "VERTICAL"
    lens.angle_y = math.radians(camera["fov"][0])
    lens.clip_start, lens.clip_end = offset.length / 10, offset.length * 10


def time_frames(job: Job, draw: Callable[[], object], count_ink: Callable[[], int], report: Path) -> None:
    """Times the drawing after each move of the camera, and reports how much it drew."""
    frames = []
    for camera in job["cameras"]:
        place_camera(camera)
        start = time.perf_counter()
        draw()
        frames.append({"seconds": time.perf_counter() - start, "ink": count_ink()})
    report.write_text(json.dumps(frames), encoding="utf-8")


def crease_angle(job: Job) -> float:
    """Blender measures between the faces, and hanga between their normals."""
    return math.radians(180 - job["crease"])


def add_line_art(job: Job) -> Any:
    """Returns a Grease Pencil object that draws silhouettes, creases and boundaries, and perhaps intersections."""
    drawing = bpy.data.grease_pencils.new("lines")
    drawing.layers.new("lines").frames.new(0)
    ink = bpy.data.materials.new("ink")
    bpy.data.materials.create_gpencil_data(ink)
    drawing.materials.append(ink)
    pencil = bpy.data.objects.new("lines", drawing)
    bpy.context.scene.collection.objects.link(pencil)

    art = pencil.grease_pencil_modifiers.new("lines", "GP_LINEART")
    art.source_type = "SCENE"
    art.target_layer = "lines"
    art.target_material = ink
    art.use_contour = art.use_crease = True  # its contours include boundaries
    art.use_intersection = job["intersections"]
    art.use_material = art.use_edge_mark = art.use_loose = False
    art.use_crease_on_sharp = False
    art.crease_threshold = crease_angle(job)
    return pencil


def time_line_art(job: Job, report: Path) -> None:
    pencil = add_line_art(job)
    graph = bpy.context.evaluated_depsgraph_get()

    def count_points() -> int:
        return sum(len(stroke.points) for stroke in pencil.evaluated_get(graph).data.layers[0].frames[0].strokes)

    time_frames(job, graph.update, count_points, report)


def set_up_freestyle(job: Job, picture: Path) -> None:
    """Renders as cheaply as Cycles can: one sample, no bounces, no denoising, light from the world alone."""
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.cycles.device = "CPU"
    scene.cycles.samples = 1
    scene.cycles.max_bounces = 0
    scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
    scene.world.use_nodes = False
    scene.world.color = (1, 1, 1)
    scene.view_settings.view_transform = "Standard"
    scene.render.use_compositing = scene.render.use_sequencer = False
    scene.render.dither_intensity = 0

    scene.render.use_freestyle = True
    freestyle = bpy.context.view_layer.freestyle_settings
    freestyle.crease_angle = crease_angle(job)
    freestyle.use_culling = True  # a tenth faster
    lines = freestyle.linesets[0]
    lines.select_silhouette = lines.select_crease = lines.select_border = True
    if job["lines_of_form"]:
        lines.select_suggestive_contour = lines.select_ridge_valley = True
        freestyle.use_smoothness = True  # it finds them on smooth faces only
        for mesh in bpy.data.meshes:
            mesh.polygons.foreach_set("use_smooth", [True] * len(mesh.polygons))

    scene.render.image_settings.file_format = picture.suffix[1:].upper()
    scene.render.image_settings.color_mode = "RGB"
    scene.render.filepath = str(picture)


def render() -> None:
    bpy.ops.render.render(write_still=True)


def time_freestyle(job: Job, report: Path) -> None:
    """Its pictures are not compressed, as those of Y4M are not."""
    picture = report.with_suffix(".bmp")
    set_up_freestyle(job, picture)
    bpy.context.scene.render.use_persistent_data = True  # Cycles keeps its scene from frame to frame
    time_frames(job, render, lambda: picture.read_bytes()[BMP_HEADER:].count(0), report)


def render_still(job: Job, picture: Path) -> None:
    set_up_freestyle(job, picture)
    place_camera(job["cameras"][0])
    render()


def main() -> None:
    text, output = sys.argv[sys.argv.index("--") + 1 :]
    job = json.loads(text)
    load_scene(job)
    {"line-art": time_line_art, "freestyle": time_freestyle, "still": render_still}[job["task"]](job, Path(output))


if __name__ == "__main__":
    main()
