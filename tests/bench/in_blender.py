"""Blender's side of the benchmark. bench.py runs it inside Blender, with a job in JSON after `--`."""

import json
import math
import sys
import time
from pathlib import Path
from typing import Any

import bpy  # type: ignore[import]
from mathutils import Matrix, Vector  # type: ignore[import]

Job = dict[str, Any]

UP = Vector((0, 1, 0))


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

    distance = (Vector(job["eye"]) - Vector(job["target"])).length
    lens = scene.camera.data
    lens.sensor_fit = "VERTICAL"
    lens.angle_y = math.radians(job["fov"])
    lens.clip_start, lens.clip_end = distance / 10, distance * 10
    turn_camera(job, 0)


def turn_camera(job: Job, turns: float) -> None:
    """Follows the path of `hanga --turntable`."""
    target = Vector(job["target"])
    offset = Matrix.Rotation(math.tau * turns, 3, UP) @ (Vector(job["eye"]) - target)
    back = offset.normalized()
    right = UP.cross(back).normalized()
    axes = Matrix((right, back.cross(right), back)).transposed()
    bpy.context.scene.camera.matrix_world = Matrix.Translation(target + offset) @ axes.to_4x4()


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


def time_line_art(job: Job) -> None:
    """Times the update after each move of the camera, and reports what it drew."""
    pencil = add_line_art(job)
    turn_camera(job, 0.5 / job["turntable"])
    graph = bpy.context.evaluated_depsgraph_get()  # an untimed frame, to warm up

    frames = []
    for number in job["frames"]:
        turn_camera(job, number / job["turntable"])
        start = time.perf_counter()
        graph.update()
        seconds = time.perf_counter() - start

        strokes = pencil.evaluated_get(graph).data.layers[0].frames[0].strokes
        frames.append({"seconds": seconds, "strokes": len(strokes), "points": sum(len(s.points) for s in strokes)})
    Path(job["output"]).write_text(json.dumps(frames), encoding="utf-8")


def render_freestyle(job: Job) -> None:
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

    scene.render.image_settings.file_format = "PNG"
    scene.render.image_settings.color_mode = "RGB"
    scene.render.filepath = job["output"]
    bpy.ops.render.render(write_still=True)


def main() -> None:
    job = json.loads(sys.argv[sys.argv.index("--") + 1])
    load_scene(job)
    {"line-art": time_line_art, "freestyle": render_freestyle}[job["task"]](job)


if __name__ == "__main__":
    main()
