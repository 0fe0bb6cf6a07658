"""Where each target's search starts: small examples, the files beside this one, and what the built tools make of them."""

import gzip
import io
import os
import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from PIL import Image  # type: ignore[import]

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
LARGEST_EXAMPLE = 8000  # bytes

sys.path.append(str(ROOT / "tests/pipe"))
import assets

DRAW = "meshview --size 32x24 --frames 0:0 | faceid | refimg {} | edgetrace --keep --hidden dashed | linkstrokes --keep"
PIPES = [
    f"meshscene rich.scene | graftalplace --graftal-library . | {DRAW.format('')} | bokashi | graftaldraw",
    f"oripa2mesh corner.cp | {DRAW.format('')} | meshshade --paper --regions --keep",
    f"oripa2mesh corner.cp | foldpose --open-to 20 --pose-frames 2 | {DRAW.format('')} | meshshade",
    f"bezier2mesh --patch-tolerance 0.4 newell.bpt | {DRAW.format('--edges isoline,silhouette,boundary --silhouette smooth')} | bokashi",
    f"model2mesh packed.glb | meshpose --animation 0 --time 0.5 | {DRAW.format('')} | meshshade",
    f"model2mesh packed.glb | meshareas --area-detail 0.05 | {DRAW.format('--edges colour')} | bokashi",
    f"meshscene rich.scene | {DRAW.format('')} | bokashi --inks 3 --vector --pattern dots | cartouche --title i",
]


def files(extension: str) -> list[bytes]:
    paths = [path for folder in (HERE, ROOT / "examples") for path in sorted(folder.rglob(f"*.{extension}"))]
    return [path.read_bytes() for path in paths if path.stat().st_size <= LARGEST_EXAMPLE and "found" not in path.parts]


def outputs(*pipes: str) -> list[bytes]:
    environment = os.environ | {"PATH": f"{Path.cwd()}{os.pathsep}{os.environ['PATH']}"}
    with tempfile.TemporaryDirectory() as folder:
        for path in [*HERE.glob("furniture/*"), *HERE.glob("seeds/*")]:
            Path(folder, path.name).symlink_to(path)
        start = "model2mesh coloured.obj -o model.hgs && oripa2mesh corner.cp -o paper.hgs && "
        return [subprocess.check_output(start + pipe, shell=True, cwd=folder, env=environment) for pipe in pipes]


def pictures() -> list[bytes]:
    found = []
    for mode in ("1", "L", "LA", "P", "RGB", "RGBA", "I"):
        file = io.BytesIO()
        Image.open(HERE / "furniture/dot.png").convert(mode).save(file, "PNG", compress_level=0)
        found.append(file.getvalue())
    return found


def textures() -> list[bytes]:
    found = []
    for mode, kind, options in (
        ("RGB", "JPEG", {}), ("L", "JPEG", {"progressive": True}), ("CMYK", "JPEG", {}),
        ("RGB", "WEBP", {}), ("RGBA", "WEBP", {"lossless": True}),
    ):
        file = io.BytesIO()
        Image.open(HERE / "furniture/dot.png").convert(mode).save(file, kind, **options)
        found.append(file.getvalue())
    return found


def gltf_models() -> list[assets.Gltf]:
    rich = assets.textured_square(alphaMode="MASK", reference={"extensions": {"KHR_texture_transform": {"rotation": 1}}})
    sparse = {"count": 1, "indices": {"bufferView": rich.view(b"\2"), "componentType": 5121}, "values": {"bufferView": 1}}
    morphing = rich.mesh(targets=[rich.accessor(assets.SQUARE, sparse=sparse)], NORMAL=[(0, 0, 1)] * 4, COLOR_0=assets.SQUARE)
    copies = {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": rich.accessor(assets.SQUARE)}}}
    rich.animate("a", rich.node(mesh=morphing, extensions=copies), "weights", [0, 1], [0, 0, 1, 1, 1, 0], "CUBICSPLINE")
    rich.node(camera=rich.add("cameras", {"type": "perspective", "perspective": {"yfov": 1}}), translation=[0, 0, 5])
    return [rich, assets.bending_strip()]


def models_3mf() -> list[bytes]:
    inks = '<basematerials id="9"><base name="r" displaycolor="#FF0000"/></basematerials>'
    inks += '<m:colorgroup id="8"><m:color color="#00FF0080"/></m:colorgroup>'
    inks += '<m:multiproperties id="7" pids="9 8"><m:multi pindices="0 0"/></m:multiproperties>'
    box = assets.box_3mf(1, more='pid="9" pindex="0"', each='pid="7" p1="0"')
    group = '<object id="2"><components><component objectid="1" p:path="/b.model"/></components></object>'
    whole = assets.model_3mf(inks + box + group, '<item objectid="2" transform="1 0 0 0 1 0 0 0 -1 0 0 0"/>', "inch")
    return [assets.SQUARE_3MF.encode(), whole.encode()]


def archives() -> list[bytes]:
    download = {"a/a.obj": assets.SQUARE_OBJ, "a/square.mtl": "newmtl skin\nmap_Kd q.png", "textures/q.png": assets.QUARTERED}
    inner = assets.zipped({"a.glb": assets.bending_strip().binary()})
    package = assets.package_3mf(assets.SQUARE_3MF, {"3D/q.png": assets.QUARTERED})
    return [assets.zipped(download), assets.zipped({"source/a.zip": inner}, zipfile.ZIP_STORED), package]


def binary_models() -> list[bytes]:
    """A triangle as binary PLY, as both kinds of STL, and as 3DS with a camera."""

    def chunk(tag: int, *parts: bytes) -> bytes:
        return struct.pack("<HI", tag, 6 + sum(map(len, parts))) + b"".join(parts)

    corners = struct.pack("<9f", 0, 0, 0, 1, 0, 0, 0, 1, 0)
    header = b"ply\nformat binary_little_endian 1.0\nelement vertex 3\nproperty float x\nproperty float y\n"
    header += b"property float z\nelement face 1\nproperty list uchar int vertex_index\nend_header\n"
    mesh = chunk(0x4100, chunk(0x4110, b"\3\0", corners), chunk(0x4120, struct.pack("<5H", 1, 0, 1, 2, 0)))
    camera = chunk(0x4700, struct.pack("<8f", 0, -5, 1, 0, 0, 0, 10, 35))
    facet = b"facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\n"
    return [
        header + corners + struct.pack("<B3i", 3, 0, 1, 2),
        b"solid a\n" + facet + b"endsolid a\n",
        b"solid".ljust(80) + struct.pack("<I3f", 1, 0, 0, 1) + corners + b"\0\0",
        chunk(0x4D4D, chunk(0x3D3D, chunk(0x4000, b"mesh\0", mesh), chunk(0x4000, b"eye\0", camera))),
    ]


def texts() -> list[bytes]:
    text = "# 折り紙\nv 1\u00a02 3 \\\r\n4 # é\rf 1\n\x1a"
    encoded = [text.encode(name, "replace") for name in ("utf-8-sig", "utf-16", "utf-16-be", "shift_jis", "latin-1")]
    return [*encoded, gzip.compress(encoded[0], 0), *files("cp"), *files("ormat"), *files("ori")]


def seeds(target: str) -> list[bytes]:
    square = ROOT / "tests/pipe/data/square.hgs"
    match target:
        case "stream" | "lines" | "colours":
            return [square.read_bytes(), *outputs(*PIPES, "meshscene -z rich.scene")]
        case "json":
            return outputs(f"hanga2json '{square}'", "model2mesh -z coloured.obj | hanga2json")
        case "fold":
            return files("fold") + outputs("mesh2fold paper.hgs", "foldpose --open 20 paper.hgs | mesh2fold")
        case "option":
            return (HERE / "seeds/options.txt").read_bytes().splitlines()
        case "text-and-mtl":
            return texts() + files("mtl")
        case "ply":
            return files("ply") + binary_models()[:1]
        case "stl-and-3ds":
            return binary_models()[1:]
        case "gltf":
            return [model.text() for model in gltf_models()]
        case "glb":
            return [model.binary() for model in gltf_models()] + files("glb")
        case "3mf":
            return models_3mf()
        case "zip":
            return archives()
        case "jpeg-and-webp":
            return textures()
        case "png":
            return pictures()
        case _:
            return files({"patches": "bpt", "library": "xml", "palette": "gpl"}.get(target, target))
