"""meshshade's shaders and hull, and bufedges' depth operators, against answers that are worked out here."""

import math
import struct
import unittest
import zlib

from pictures import SIGNATURE, dot, png_chunk, read_png, unit
from support import CUBE, Case, obj_text

SIDE = 200
RADIUS = 80  # of the unit sphere in FRONT, in pixels
FRONT = f"--size {SIDE}x{SIDE} --eye 0,0,10 --target 0,0,0 --ortho {SIDE / RADIUS}"
BARE = "--outline 0 --ink '#c8a064'"
INK = (200, 160, 100)


def sphere(steps, flip_every=0):
    def point(i, j):
        around, down = 2 * math.pi * (i % (2 * steps)) / (2 * steps), math.pi * j / steps
        ring = math.sin(down) if 0 < j < steps else 0
        return (ring * math.cos(around) + 0.0, math.cos(down), ring * math.sin(around) + 0.0)

    quads = [
        [point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1)]
        for i in range(2 * steps)
        for j in range(steps)
    ]
    return [quad[::-1] if flip_every and n % flip_every == 0 else quad for n, quad in enumerate(quads)]


def normal_at(x, y):
    u, v = (x + 0.5 - SIDE / 2) / RADIUS, (SIDE / 2 - y - 0.5) / RADIUS
    return (u, v, math.sqrt(1 - u * u - v * v)) if u * u + v * v < 0.93 else None


ON_SPHERE = [(x, y, normal_at(x, y)) for y in range(0, SIDE, 3) for x in range(0, SIDE, 3) if normal_at(x, y)]


def moved(polygons, scale, shift):
    return [[tuple(c * s + d for c, s, d in zip(corner, scale, shift)) for corner in polygon] for polygon in polygons]


def dark_runs(values):
    """The middle and the amount of ink of each line that a row of grey values crosses."""
    runs, ink, moment = [], 0.0, 0.0
    for place, value in enumerate([*values, 255]):
        if value < 250:
            ink, moment = ink + 1 - value / 255, moment + (place + 0.5) * (1 - value / 255)
        elif ink:
            runs.append((moment / ink, ink))
            ink = moment = 0.0
    return runs


class Shading(Case):
    def setUp(self):
        super().setUp()
        self.write("ball.obj", obj_text(sphere(32)))

    def draw(self, arguments):
        return read_png(self.output(f"hanga {arguments} -o - --format png"))

    def lit(self, arguments, *toward, strength=1):
        sections = [f"[light]\ndirection = {-x}, {-y}, {-z}\nstrength = {strength}\n" for x, y, z in toward]
        self.write("lights.scene", "".join(sections))
        return self.draw(f"{arguments} lights.scene {FRONT}")

    def assert_sphere(self, picture, colour_for, tolerance=2):
        judged = 0
        for x, y, normal in ON_SPHERE:
            if expected := colour_for(normal):
                self.assert_close(picture.at(x, y), expected, tolerance)
                judged += 1
        self.assertGreater(judged, len(ON_SPHERE) * 0.8)


class Shaders(Shading):
    def test_tone_bands_fall_at_the_angles_of_the_table(self):
        light = unit((1, 1, 1))

        def tone(normal):
            cosine = dot(normal, light)
            level = 0.25 if cosine < 1 / 8 else 0.5 if cosine < 5 / 8 else 1
            return min(abs(cosine - 1 / 8), abs(cosine - 5 / 8)) > 0.025 and [level * c for c in INK]

        self.assert_sphere(self.lit(f"ball.obj --style toon --tones 1:0.25,4:0.5,3:1 {BARE}", light), tone, 0.5)

    def test_edge_of_a_band_is_a_smooth_circle_of_the_right_size(self):
        picture = self.lit(
            "ball.obj --style toon --tones 4:0,1:1 --outline 0 --ink white --background black", (0, 0, 1)
        )
        values = picture.pixels[::3]
        self.assertAlmostEqual(sum(values) / 255 / (math.pi * (0.6 * RADIUS) ** 2), 1, delta=0.01)
        self.assertGreater(len(set(values)), 20)

    def test_ramp_is_a_table_of_coloured_tones(self):
        header = png_chunk(b"IHDR", struct.pack(">IIBBBBB", 2, 1, 8, 2, 0, 0, 0))
        pixels = png_chunk(b"IDAT", zlib.compress(bytes([0, 51, 102, 255, 255, 255, 51])))
        self.write("ramp.png", SIGNATURE + header + pixels + png_chunk(b"IEND", b""))
        picture = self.lit(f"ball.obj --style toon --tone-ramp ramp.png {BARE}", (1, 0, 0))
        self.assert_sphere(
            picture, lambda n: abs(n[0] - 0.5) > 0.02 and ((40, 64, 100) if n[0] < 0.5 else (200, 160, 20))
        )

    def test_matte_runs_between_the_papers_two_colours(self):
        warm = [c * 0.75 + tint * 0.25 for c, tint in zip(INK, (255, 255, 0))]
        cool = [c * 0.4 + tint * 0.6 for c, tint in zip(INK, (0, 0, 255))]
        options = f"--style matte --warm '#ffff00' --cool '#0000ff' --warm-factor 0.25 --cool-factor 0.6 {BARE}"
        for blend, share in (("gooch", lambda cos: (1 + cos) / 2), ("cosine", lambda cos: max(cos, 0))):
            with self.subTest(blend):
                picture = self.lit(f"ball.obj {options} --matte-blend {blend}", (1, 0, 0))
                self.assert_sphere(
                    picture, lambda n: [w * share(n[0]) + c * (1 - share(n[0])) for w, c in zip(warm, cool)]
                )
        self.assert_close(self.lit(f"cube.obj {options}", (0, 0, 1)).at(100, 100), warm, 0.5)
        self.assert_close(self.lit(f"cube.obj {options}", (0, 0, -1)).at(100, 100), cool, 0.5)

    def test_phong_adds_up_its_lights_however_the_faces_are_wound(self):
        lights = [unit((1, 1, 1)), unit((-2, 0, 1)), unit((0, -1, 0))]

        def phong(normal):
            mirrored = [2 * normal[2] * c - (k == 2) for k, c in enumerate(normal)]
            facing = [light for light in lights if dot(normal, light) > 0]
            diffuse = sum(0.5 * dot(normal, light) for light in facing)
            glint = sum(0.5 * 0.3 * max(dot(mirrored, light), 0) ** 10 for light in facing)
            near_terminator = any(abs(dot(normal, light)) < 0.01 for light in lights)
            return not near_terminator and [min(c * (0.2 + 0.8 * diffuse) + 255 * glint, 255) for c in INK]

        self.write("mixed.obj", obj_text(sphere(32, flip_every=3)))
        for model in ("ball.obj", "mixed.obj"):
            options = f"{model} --style phong --ambient 0.2 --specular 0.3 --shininess 10 {BARE}"
            self.assert_sphere(self.lit(options, *lights, strength=0.5), phong)

    def test_a_lamp_over_one_square_tells_flat_gouraud_and_phong_apart(self):
        self.write("square.obj", obj_text([[(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]]))
        self.write("lamp.scene", "[light]\nposition = 0, 0, 1\n")
        options = f"square.obj lamp.scene {FRONT} --ambient 0 --specular 0 --ink white"
        for style, expected in (
            ("flat", lambda x, y: 1),
            ("gouraud", lambda x, y: 3**-1.5),
            ("phong", lambda x, y: (1 + x * x + y * y) ** -1.5),
        ):
            picture = self.draw(f"{options} --style {style}")
            for x, y in ((100, 100), (40, 60), (170, 120)):
                brightness = expected((x + 0.5 - 100) / RADIUS, (y + 0.5 - 100) / RADIUS)
                self.assertAlmostEqual(picture.at(x, y)[0], 255 * brightness, delta=1, msg=style)

    def test_hard_edges_stay_hard_and_have_no_stair_steps(self):
        view = "cube.obj --size 120x90 --eye 4,3,6 --target 0,0,0 --parallel --specular 0"
        flat, smooth = (self.draw(f"{view} --style {style}") for style in ("flat", "phong"))
        self.assert_close(smooth.pixels, flat.pixels, 1)
        inner = {flat.at(x, y) for x in range(45, 75) for y in range(30, 60)}
        self.assertGreater(len(inner), 12)
        self.assertNotEqual(self.draw(f"{view} --style phong --smooth-angle 100").pixels, smooth.pixels)

    def test_each_object_has_its_own_shader_and_none_keeps_the_print(self):
        self.write(
            "two.scene",
            "[model left]\nfile = ball.obj\nscale = 0.5\ntranslate = -0.6, 0, 0\nshader = toon\ntones = 1:0.5\n"
            "outline = 0\nink = #c8a064\n[model right]\nfile = ball.obj\nscale = 0.5\ntranslate = 0.6, 0, 0\n"
            "shader = none\n",
        )
        printed = self.output(f"meshscene two.scene | meshview {FRONT} | faceid | bokashi")
        before, after = (read_png(self.output(f"{stage} | strips2png", printed)) for stage in ("cat", "meshshade"))
        self.assertEqual(after.at(52, 100), (100, 80, 50))
        self.assertEqual([after.at(x, 100) for x in range(100, 200)], [before.at(x, 100) for x in range(100, 200)])

    def test_every_style_takes_strokes_and_explains_itself(self):
        for style in ("flat", "gouraud", "phong", "toon", "matte", "sobel", "laplacian"):
            with self.subTest(style):
                command = f"hanga cube.obj --size 90x70 --style {style} -o - --format svg"
                self.assertNotIn(b"<path", self.output(command))
                drawing = self.output(f"{command} --strokes")
                self.assertIn(b"<path", drawing)
                self.assertIn(b"<image", drawing)
                self.assertEqual(self.output(f"{command} --crease 55"), drawing)
                self.assertEqual(self.output(self.output(f"{command} --strokes --explain").decode()), drawing)

    def test_hidden_lines_bring_strokes_with_them(self):
        command = "hanga cube.obj --size 90x70 --style matte -o - --format svg"
        drawing = self.output(f"{command} --hidden dashed")
        self.assertEqual(drawing, self.output(f"{command} --hidden dashed --strokes"))
        self.assertNotEqual(drawing, self.output(f"{command} --strokes"))
        self.assertIn(b"<path", self.output(f"{command} --link-angle 20"))

    def test_bad_tables_are_refused(self):
        for table in ("", "1", "0:1", "1:-1", "1:0.5,", "1:0.5;2:1", "nan:1"):
            self.refused(
                f"hanga cube.obj --style toon --tones '{table}' -o x.png", "--tones: .*dark ones first", status=2
            )
        self.refused("hanga cube.obj --style toon --tone-ramp none.png -o x.png", "none.png")
        self.refused("model2mesh cube.obj | meshview --drop EDGE | faceid | meshshade -o x.hgs", "edge graph")


class Hull(Shading):
    def test_is_the_shadow_grown_evenly_however_thick_and_sharp(self):
        triangle = [(-0.5, -0.3), (0.6, -0.2), (-0.4, 0.1)]
        base = [(x, y, 0) for x, y in triangle]
        tip = (-0.1, -0.15, -2)
        self.write("spike.obj", obj_text([base] + [[base[k], tip, base[k - 1]] for k in range(3)]))

        def distance(x, y):
            gaps, inside = [], True
            for (ax, ay), (bx, by) in zip(triangle, triangle[1:] + triangle[:1]):
                t = min(max(((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / math.dist((ax, ay), (bx, by)) ** 2, 0), 1)
                gaps.append(math.dist((x, y), (ax + t * (bx - ax), ay + t * (by - ay))))
                inside &= (bx - ax) * (y - ay) > (by - ay) * (x - ax)
            return min(gaps) * (-RADIUS if inside else RADIUS)

        for width in (15, 200):
            picture = self.draw(
                f"spike.obj {FRONT} --style flat --ambient 1 --specular 0 --ink white --outline {width}"
            )
            pixels = width * SIDE / 1000
            for x in range(0, SIDE, 2):
                for y in range(0, SIDE, 2):
                    gap = distance((x + 0.5 - 100) / RADIUS, (100 - y - 0.5) / RADIUS)
                    if abs(gap) > 1:
                        expected = 255 if gap < 0 else 255 * min(max(gap + 0.5 - pixels, 0), 1)
                        self.assertAlmostEqual(picture.at(x, y)[0], expected, delta=2, msg=(width, x, y))

    def test_keeps_its_width_in_perspective_and_hides_behind_what_is_nearer(self):
        self.write("far.obj", obj_text(moved(CUBE, (2, 2, 0.1), (1, 0, -10))))
        self.write("near.obj", obj_text(moved(CUBE, (0.5, 0.5, 0.1), (-0.5, 0, 2))))
        view = f"--size {SIDE}x{SIDE} --eye 0,0,10 --target 0,0,0 --fov 25"
        picture = self.draw(f"far.obj near.obj {view} --style flat --ambient 1 --ink white --outline 20")
        lines = dark_runs([picture.at(x, 100)[0] for x in range(SIDE)])
        self.assert_close([ink for _, ink in lines], [4, 4, 4], 0.15)

    def test_runs_along_a_floor_that_the_object_stands_on(self):
        self.write("floor.obj", obj_text([[(-9, -1, -9), (-9, -1, 9), (9, -1, 9), (9, -1, -9)]]))
        view = f"--size {SIDE}x{SIDE} --eye 0,4,8 --target 0,0,0 --ortho 5"
        picture = self.draw(f"cube.obj floor.obj {view} --style flat --ambient 1 --ink white --outline 20")
        self.assert_close([ink for _, ink in dark_runs([picture.at(100, y)[0] for y in range(SIDE)])], [4, 4], 0.15)


class DepthOperators(Shading):
    PEN = "--contour-ink black --contour-width 10"

    def test_a_jump_is_one_line_in_its_true_place(self):
        self.write(
            "steps.obj", obj_text(moved(CUBE, (1.03, 1, 0.1), (0, 0, 0)) + moved(CUBE, (0.51, 0.5, 0.1), (0, 0, 1)))
        )
        for style in ("sobel", "laplacian"):
            picture = self.draw(f"steps.obj {FRONT} --style {style} {self.PEN}")
            lines = dark_runs([picture.at(x, 100)[0] for x in range(SIDE)])
            self.assert_close(
                [place for place, _ in lines], [100 + RADIUS * x for x in (-1.03, -0.51, 0.51, 1.03)], 0.1
            )
            self.assert_close([ink for _, ink in lines], [2] * 4, 0.05)

    def test_only_the_laplacian_finds_a_corner(self):
        view = f"cube.obj --size {SIDE}x{SIDE} --eye 3,0,4 --target 0,0,0 --ortho 4 {self.PEN}"
        for style, places in (("sobel", (-1.4, 1.4)), ("laplacian", (-1.4, 0.2, 1.4))):
            picture = self.draw(f"{view} --style {style}")
            lines = dark_runs([picture.at(x, 100)[0] for x in range(SIDE)])
            self.assert_close([place for place, _ in lines], [100 + 50 * x for x in places], 0.1)

    def test_a_tight_bend_within_a_patch_leaves_no_specks(self):
        profile = ((-1, -1), (0.9, 1), (-0.9, 1), (1, -1))
        points = "".join(f"{x + 0.1 * y} {y} {z}\n" for x, z in profile for y in (-2, 2))
        self.write("ridge.bpt", f"1\n3 1\n{points}")
        picture = self.draw(f"ridge.bpt {FRONT} --style laplacian --least-jump 100")
        self.assertEqual({picture.at(x, y)[0] for x in range(70, 130) for y in range(SIDE)}, {255})

    def test_a_steep_floor_of_many_faces_gets_only_its_horizon(self):
        tile = [[(0, 0, 0), (0, 0, 1), (1, 0, 1), (1, 0, 0)]]
        tiles = [moved(tile, (40, 1, 10), (40 * i, 0, -10 * j))[0] for i in range(-3, 3) for j in range(30)]
        self.write("floor.obj", obj_text(tiles))
        for options in ("--style sobel", "--style laplacian", "--style sobel --no-thin", "--style laplacian --no-thin"):
            picture = self.draw(
                f"floor.obj --size {SIDE}x{SIDE} --eye 0,1,0 --target 0,1,-1 --fov 20 {options} {self.PEN}"
            )
            lines = dark_runs([picture.at(77, y)[0] for y in range(SIDE)])
            self.assert_close([place for place, _ in lines], [100 + 100 / math.tan(math.radians(10)) / 290], 0.6)

    def test_a_scene_can_say_whether_lines_are_thinned(self):
        self.write("cube.obj", obj_text(CUBE))
        self.write("raw.scene", "[scene]\nthin = no\n[input]\nfile = cube.obj\n")
        kept, raw, thinned = (
            self.draw(f"{source} --style sobel --size 80x80").pixels
            for source in ("raw.scene", "cube.obj --no-thin", "cube.obj")
        )
        self.assertEqual(kept, raw)
        self.assertNotEqual(kept, thinned)

    def test_cracks_that_are_thinner_than_a_pixel_leave_no_dots(self):
        boards = [face for i in range(-6, 6) for face in moved(CUBE, (0.248, 9, 1), (i / 2 + 0.03, 0, 0))]
        self.write("boards.obj", obj_text(boards))
        for style in ("sobel", "laplacian"):
            picture = self.draw(f"boards.obj {FRONT} --up 0.3,1,0 --style {style}")
            self.assertEqual(min(picture.at(x, y)[0] for x in range(1, SIDE - 1) for y in range(1, SIDE - 1)), 255)

    def test_a_ball_gets_one_ring(self):
        for style in ("sobel", "laplacian"):
            picture = self.draw(f"ball.obj {FRONT} --style {style} {self.PEN}")
            ink = [
                (math.hypot(x - 99.5, y - 99.5), 1 - picture.at(x, y)[0] / 255)
                for x in range(SIDE)
                for y in range(SIDE)
            ]
            self.assertLess(max(abs(radius - RADIUS) for radius, amount in ink if amount > 0), 2)
            self.assertAlmostEqual(sum(amount for _, amount in ink) / (2 * math.pi * RADIUS), 2, delta=0.15)

    def test_raw_answers_are_those_of_the_kernels(self):
        jump = 1 / RADIUS  # a pixel width, and so 5 thousandths of the picture
        self.write("step.obj", obj_text(moved(CUBE, (5, 5, 1), (0, 0, -1)) + moved(CUBE, (5, 5, 1), (5, 0, jump - 1))))
        for style, keenness in (("sobel", 1), ("laplacian", 4)):
            row = {}
            for least in (5, 5 / 0.875, 7):
                picture = self.draw(
                    f"step.obj {FRONT} --style {style} --no-thin --least-jump {least * keenness} --least-bend 180 {self.PEN}"
                )
                row[least] = [picture.at(x, 50)[0] for x in range(98, 102)]
            self.assert_close(sum(row.values(), []), [255, 0, 0, 255, 255, 128, 128, 255, 255, 255, 255, 255], 1)

    def test_depth_and_normal_pictures(self):
        faces = self.output(f"model2mesh ball.obj | meshview {FRONT} | faceid")
        normals, depths = (read_png(self.output(f"buf2png --buffer {name}", faces)) for name in ("normal", "depth"))
        self.assert_sphere(normals, lambda normal: [127.5 * (1 + c) for c in normal], 9)
        self.assert_sphere(depths, lambda normal: [255 * (0.2 + 0.8 * normal[2])] * 3, 6)


if __name__ == "__main__":
    unittest.main()
