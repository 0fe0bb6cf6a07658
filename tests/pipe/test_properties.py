"""What holds for any input, tried on random ones. HANGA_SEEDS=A:B tries those seeds in place of the usual few."""

import json
import math
import os
import random
import unittest
from collections.abc import Callable, Iterator
from typing import NamedTuple

import csg
import hgs
from pictures import Vector, add, cross, dot, read_png, svg_paths, unit
from sheets import area_of, pairs_above
from support import Case, obj_text

SEEDS = range(*map(int, os.environ.get("HANGA_SEEDS", "0:2").split(":")))
Move = Callable[[Vector], Vector]


def random_direction(dice: random.Random) -> Vector:
    return unit([dice.gauss(0, 1) for _ in range(3)])


def random_turn(dice: random.Random) -> Move:
    x = random_direction(dice)
    y = unit(cross(x, random_direction(dice)))
    return lambda point: tuple(dot(axis, point) for axis in (x, y, cross(x, y)))


def random_solid(dice: random.Random) -> csg.Solid:
    """Turned on a lathe, with 3 to 12 sides, and set down anyhow near the origin. Some have a hole."""
    count, height = dice.randint(3, 12), dice.uniform(0.2, 0.7)
    rings = [csg.circle(dice.uniform(0.3, 1), height * (i - 1.5), count) for i in range(dice.randint(2, 5))]
    turn, place = random_turn(dice), random_direction(dice)
    solid = csg.moved(csg.triangles(csg.loft(*rings)), lambda point: add(turn(point), place, 0.8))
    return solid[dice.choice((0, 3)) :]


class Subject(NamedTuple):
    faces: csg.Solid
    eye: Vector
    target: Vector = (0, 0, 0)
    up: Vector = (0, 1, 0)


def reordered(subject: Subject, dice: random.Random) -> Subject:
    faces = [[*face[start:], *face[:start]] for face in subject.faces for start in [dice.randrange(3)]]
    return subject._replace(faces=dice.sample(faces, len(faces)))


def flipped(subject: Subject, dice: random.Random) -> Subject:
    return subject._replace(faces=[face[:: dice.choice((1, -1))] for face in subject.faces])


def moved(subject: Subject, dice: random.Random) -> Subject:
    """The model and the camera are turned, scaled and carried off together."""
    turn, scale, away = random_turn(dice), 10 ** dice.uniform(-3, 3), random_direction(dice)
    distance = scale * 10 ** dice.uniform(0, 5)

    def move(point: Vector) -> Vector:
        return add(add((0, 0, 0), turn(point), scale), away, distance)

    return Subject(csg.moved(subject.faces, move), move(subject.eye), move(subject.target), turn(subject.up))


def points_along(paths: list[list[tuple[float, float]]]) -> Iterator[complex]:
    for path in paths:
        for a, b in zip(path, path[1:]):
            steps = math.ceil(math.dist(a, b)) or 1
            yield from (complex(*a) + (complex(*b) - complex(*a)) * (i + 0.5) / steps for i in range(steps))


def share_astray(paths: list[list[tuple[float, float]]], others: list[list[tuple[float, float]]]) -> float:
    """Of the first drawing's ink, what is over a tenth of a pixel from the second's."""
    pieces = [(complex(*a), complex(*b) - complex(*a)) for path in others for a, b in zip(path, path[1:]) if a != b]
    astray = [
        all(abs(point - a - step * min(max(((point - a) / step).real, 0), 1)) > 0.1 for a, step in pieces)
        for point in points_along(paths)
    ]
    return sum(astray) / len(astray)


class SameDrawing(Case):
    def draw(self, subject: Subject, options: str) -> bytes:
        view = " ".join(f"--{name}={','.join(map(repr, getattr(subject, name)))}" for name in ("eye", "target", "up"))
        self.write("m.obj", obj_text(subject.faces))
        return self.output(f"hanga m.obj {view} --fov 30 --size 120x90 {options} -o -")

    def compare(self, options: str, check: Callable[[bytes, bytes], None], *changes) -> None:
        for seed in SEEDS:
            dice = random.Random(seed)
            faces = [face for _ in range(3) for face in random_solid(dice)]
            subject = Subject(faces, add((0, 0, 0), random_direction(dice), 8))
            first = self.draw(subject, options)
            for change in changes:
                with self.subTest(seed=seed, change=change.__name__):
                    check(first, self.draw(change(subject, dice), options))

    def assert_same_lines(self, *drawings: bytes) -> None:
        """Where several lines end within a pixel, rounding may choose which of them are linked."""
        a, b = map(svg_paths, drawings)
        self.assertLess(max(share_astray(a, b), share_astray(b, a)), 0.01)

    def assert_same_colours(self, *pictures: bytes) -> None:
        a, b = (read_png(picture).pixels for picture in pictures)
        self.assertGreater(len(set(a)), 50)
        self.assertLess(sum(abs(p - q) for p, q in zip(a, b, strict=True)) / len(a), 0.1)

    def test_lines(self) -> None:
        options = "--style lines --min-length 0 --format svg"
        self.compare(options, self.assert_same_lines, reordered, flipped, moved)

    def test_shading(self) -> None:
        self.compare("--style toon", self.assert_same_colours, reordered, flipped, moved)

    def test_print(self) -> None:
        self.compare("--style ukiyoe", self.assert_same_colours, reordered, flipped)

    def test_another_view_is_another_drawing(self) -> None:
        subject = Subject(random_solid(random.Random(0)), (0, 0, 8))
        views = subject, subject._replace(eye=(0.5, 0, 8))
        with self.assertRaises(AssertionError):
            self.assert_same_lines(*(self.draw(view, "--style lines --format svg") for view in views))
        with self.assertRaises(AssertionError):
            self.assert_same_colours(*(self.draw(view, "--style toon") for view in views))


def random_chunk(dice: random.Random) -> hgs.Chunk:
    """Any bytes, or fields of any type with any bits in them."""
    tag = "".join(dice.choices("abcxyz", k=4))
    if dice.random() < 0.2:
        return hgs.Chunk(tag, dice.randbytes(dice.randrange(600)))

    payload = b""
    for number in range(dice.randrange(5)):
        letter, size = dice.choice([("B", 1), ("H", 2), ("I", 4), ("f", 4), ("d", 8)])
        columns, rows = dice.randint(1, 4), dice.randrange(40)
        field = hgs.make(tag, **{f"field{number}": hgs.Field(letter, columns, [0] * columns * rows)}).payload
        data = dice.randbytes(size * columns * rows) if dice.random() < 0.7 else b""
        payload += field[:32] + data + field[32 + len(data) :]
    words = ["".join(dice.choices('a "\\\n\té版🗻', k=dice.randrange(6))) for _ in range(dice.randrange(3))]
    return hgs.Chunk(tag, payload + hgs.make(tag, words=hgs.text(*words)).payload)


def random_pleats(dice: random.Random) -> str:
    """A .cp file of slanting creases that do not meet. Mountains and valleys take turns, so it folds."""
    count = dice.randint(2, 7)
    lows, highs = ([400 * (i + dice.uniform(0.7, 1.3)) / (count + 1) for i in range(count)] for _ in range(2))
    creases = [f"{2 + i % 2} {low} 0 {high} 400" for i, (low, high) in enumerate(zip(lows, highs))]
    return "\n".join(["1 0 0 400 0", "1 400 0 400 400", "1 400 400 0 400", "1 0 400 0 0", *creases])


class RoundTrips(Case):
    def test_stream_through_json_and_packing(self) -> None:
        mesh = hgs.decode(self.output("model2mesh cube.obj"))
        for seed in SEEDS:
            with self.subTest(seed=seed):
                dice = random.Random(seed)
                chunks = [random_chunk(dice) for _ in range(30)]
                stream = hgs.encode([*mesh[:-1], *chunks, mesh[-1]])
                self.assertEqual(self.output("hanga2json | json2hanga", stream), stream)
                copied = hgs.decode(self.output("meshview -z | hanga2json | json2hanga | faceid", stream))
                self.assertEqual([chunk for chunk in copied if chunk.tag.islower()], chunks)

    def test_model_through_a_stored_stream(self) -> None:
        for seed in SEEDS:
            with self.subTest(seed=seed):
                faces = random_solid(random.Random(seed))
                self.output("model2mesh -z -o m.hgs", obj_text(faces).encode())
                stream = self.output("meshscene m.hgs")
                points, mesh = hgs.only(stream, "VERT").rows("positions"), hgs.only(stream, "MESH")
                self.assertEqual(mesh.values("polygon"), list(range(len(faces))))
                for corners, face in zip(mesh.rows("corners"), faces):
                    self.assert_close(
                        [x for corner in corners for x in points[corner]], [x for p in face for x in p], 1e-15
                    )

    def test_folded_paper_through_fold(self) -> None:
        for seed in SEEDS:
            with self.subTest(seed=seed):
                first = self.output("oripa2mesh | mesh2fold", random_pleats(random.Random(seed)).encode())
                again = self.output("oripa2mesh | mesh2fold", first)
                self.assertTrue(pairs_above(first))
                self.assertEqual(pairs_above(again), pairs_above(first))

                a, b = json.loads(first), json.loads(again)
                outlines = [[a["vertices_coords"][v] for v in face] for face in a["faces_vertices"]]
                self.assertAlmostEqual(sum(abs(area_of(outline)) for outline in outlines), 400**2, 3)
                self.assertEqual(a["faces_vertices"], b["faces_vertices"])
                self.assertEqual(a["edges_assignment"], b["edges_assignment"])
                self.assert_close(sum(a["vertices_coords"], []), sum(b["vertices_coords"], []), 1e-9)


if __name__ == "__main__":
    unittest.main()
