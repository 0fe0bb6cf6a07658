"""Small models of the kinds that people download: glTF, 3MF, Collada, FBX and 3DS, with their textures."""

import base64
import io
import json
import struct
import zipfile
import zlib

from pictures import SIGNATURE, png_chunk, read_png
from support import CUBE_CORNERS, CUBE_FACES, Case

RED, GREEN, BLUE, YELLOW, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0), (255, 255, 255)
QUARTERS = [RED, GREEN, BLUE, YELLOW]  # in reading order
SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
SQUARE_UVS = [(0, 1), (1, 1), (1, 0), (0, 0)]  # as glTF has them, from the top
UNLIT = "--style flat --ambient 1 --size 100x100"
SQUARE_ON = "--eye=0.5,0.5,9 --target=0.5,0.5,0 --up 0,1,0 --ortho 1"


def png(side, colour_at):
    """A square picture, from the colour at shares of its width and of its height from the top."""
    rows = [[colour_at((x + 0.5) / side, (y + 0.5) / side) for x in range(side)] for y in range(side)]
    pixels = b"".join(b"\0" + b"".join(bytes([*colour, 255][:4]) for colour in row) for row in rows)
    head = png_chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 8, 6, 0, 0, 0))
    return SIGNATURE + head + png_chunk(b"IDAT", zlib.compress(pixels)) + png_chunk(b"IEND", b"")


QUARTERED = png(16, lambda u, v: QUARTERS[(u > 0.5) + 2 * (v > 0.5)])


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return data.getvalue()


class Gltf:
    """A document that grows. Each method returns the number of what it adds."""

    def __init__(self):
        self.document = {"asset": {"version": "2.0"}, "scenes": [{"nodes": []}]}
        self.data = b""

    def add(self, array, item):
        self.document.setdefault(array, []).append(item)
        return len(self.document[array]) - 1

    def view(self, data):
        number = self.add("bufferViews", {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data)})
        self.data += data + bytes(-len(data) % 4)
        return number

    def accessor(self, rows, code="f", **more):
        rows = [row if isinstance(row, (tuple, list)) else (row,) for row in rows]
        return self.add("accessors", {
            "bufferView": self.view(b"".join(struct.pack(f"<{len(row)}{code}", *row) for row in rows)),
            "componentType": {"b": 5120, "B": 5121, "h": 5122, "H": 5123, "I": 5125, "f": 5126}[code],
            "type": {1: "SCALAR", 16: "MAT4"}.get(len(rows[0]), f"VEC{len(rows[0])}"), "count": len(rows),
            "min": list(map(min, zip(*rows))), "max": list(map(max, zip(*rows))),
        } | more)

    def mesh(self, points=SQUARE, faces=((0, 1, 2, 3),), material=None, targets=(), **attributes):
        """Each attribute is its rows, or the number of an accessor."""
        corners = [corner for a, *rest in faces for pair in zip(rest, rest[1:]) for corner in (a, *pair)]
        primitive = {"indices": self.accessor(corners, "H"), "attributes": {
            name: rows if isinstance(rows, int) else self.accessor(rows)
            for name, rows in ({"POSITION": points} | attributes).items()
        }}
        primitive |= {} if material is None else {"material": material}
        primitive |= {"targets": [{"POSITION": target} for target in targets]} if targets else {}
        return self.add("meshes", {"primitives": [primitive]})

    def cube(self, **more):
        """From 0 to 1 on each axis."""
        return self.mesh([[(value + 1) / 2 for value in corner] for corner in CUBE_CORNERS], CUBE_FACES, **more)

    def node(self, parent=None, **members):
        number = self.add("nodes", members)
        if parent is None:
            self.document["scenes"][0]["nodes"].append(number)
        else:
            self.document["nodes"][parent].setdefault("children", []).append(number)
        return number

    def textured(self, image=QUARTERED, sampler=None, reference=None, **more):
        source = self.add("images", {"uri": image} if isinstance(image, str) else
                          {"bufferView": self.view(image), "mimeType": "image/png"})
        texture = self.add("textures", {"source": source, "sampler": self.add("samplers", sampler or {})})
        base = {"baseColorTexture": {"index": texture} | (reference or {})}
        return self.add("materials", {"name": "skin", "pbrMetallicRoughness": base} | more)

    def animate(self, name, node, path, times, values, interpolation="LINEAR"):
        sampler = {"input": self.accessor(times), "output": self.accessor(values), "interpolation": interpolation}
        channel = {"sampler": 0, "target": {"node": node, "path": path}}
        return self.add("animations", {"name": name, "samplers": [sampler], "channels": [channel]})

    def text(self, uri=None):
        uri = uri or "data:application/octet-stream;base64," + base64.b64encode(self.data).decode()
        return json.dumps(self.document | {"buffers": [{"byteLength": len(self.data), "uri": uri}]}).encode()

    def binary(self):
        head = json.dumps(self.document | {"buffers": [{"byteLength": len(self.data)}]}).encode()
        head += b" " * (-len(head) % 4)
        body = struct.pack("<I4s", len(head), b"JSON") + head + struct.pack("<I4s", len(self.data), b"BIN") + self.data
        return struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body


def textured_square(uvs=SQUARE_UVS, **material):
    model = Gltf()
    model.node(name="card", mesh=model.mesh(material=model.textured(**material), TEXCOORD_0=uvs))
    return model


def bending_strip():
    """Two squares, one on the other. Animation Bend turns the top edge a quarter round (0, 1) in a second."""
    model = Gltf()
    points = [(x, y, 0) for y in range(3) for x in (0, 1)]
    mesh = model.mesh(points, [(0, 1, 3, 2), (2, 3, 5, 4)], model.textured(),
                      TEXCOORD_0=[(x, 1 - y / 2) for x, y, _ in points], WEIGHTS_0=[(1, 0, 0, 0)] * 6,
                      JOINTS_0=model.accessor([(int(y == 2), 0, 0, 0) for _, y, _ in points], "B"))
    hip = model.node(name="hip")
    knee = model.node(hip, name="knee", translation=[0, 1, 0])
    binds = model.accessor([(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -y, 0, 1) for y in (0, 1)])
    model.node(name="leg", mesh=mesh, skin=model.add("skins", {"joints": [hip, knee], "inverseBindMatrices": binds}))
    model.animate("Bend", knee, "rotation", [0, 1], [(0, 0, 0, 1), (0, 0, 0.5**0.5, 0.5**0.5)])
    return model


def box_3mf(number, size=(1, 1, 1), more="", each=""):
    points = "".join('<vertex x="{}" y="{}" z="{}"/>'.format(*((a + 1) / 2 * b for a, b in zip(corner, size)))
                     for corner in CUBE_CORNERS)
    faces = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}" {each}/>'
                    for a, *rest in CUBE_FACES for b, c in zip(rest, rest[1:]))
    return f'<object id="{number}" {more}><mesh><vertices>{points}</vertices><triangles>{faces}</triangles></mesh>' \
        "</object>"


def model_3mf(resources, build="", unit="millimeter"):
    space = "http://schemas.microsoft.com/3dmanufacturing"
    return f'<model unit="{unit}" xmlns="{space}/core/2015/02" xmlns:m="{space}/material/2015/02" ' \
        f'xmlns:p="{space}/production/2015/06"><resources>{resources}</resources><build>{build}</build></model>'


def package_3mf(model, others=None):
    relations = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">' \
        '<Relationship Target="/3D/3dmodel.model" Id="a" ' \
        'Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>'
    return zipped({"_rels/.rels": relations, "3D/3dmodel.model": model} | (others or {}))


SQUARE_3MF = model_3mf(
    '<m:texture2d id="1" path="/3D/q.png" contenttype="image/png"/><m:texture2dgroup id="2" texid="1">'
    + "".join(f'<m:tex2coord u="{x}" v="{y}"/>' for x, y, _ in SQUARE)
    + '</m:texture2dgroup><object id="3" pid="2" pindex="0"><mesh><vertices>'
    + "".join(f'<vertex x="{x}" y="{y}" z="0"/>' for x, y, _ in SQUARE) + "</vertices><triangles>"
    + "".join(f'<triangle v1="0" v2="{b}" v3="{b + 1}" pid="2" p1="0" p2="{b}" p3="{b + 1}"/>' for b in (1, 2))
    + "</triangles></mesh></object>", '<item objectid="3"/>')

SQUARE_OBJ = "mtllib square.mtl\nusemtl skin\n" + "".join(f"v {x} {y} 0\nvt {x} {y}\n" for x, y, _ in SQUARE)
SQUARE_OBJ += "f 1/1 2/2 3/3 4/4\n"


def square_collada(cameras="", nodes=""):
    return f"""<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<library_cameras>{cameras}</library_cameras>
<library_images><image id="i"><init_from>q.png</init_from></image></library_images>
<library_effects><effect id="e"><profile_COMMON><technique sid="t"><lambert>
<diffuse><texture texture="i" texcoord="uv"/></diffuse></lambert></technique></profile_COMMON></effect>
</library_effects>
<library_materials><material id="m"><instance_effect url="#e"/></material></library_materials>
<library_geometries><geometry id="g"><mesh>
<source id="p"><float_array id="a" count="12">0 0 0 1 0 0 1 1 0 0 1 0</float_array><technique_common>
<accessor source="#a" count="4" stride="3"><param name="X" type="float"/><param name="Y" type="float"/>
<param name="Z" type="float"/></accessor></technique_common></source>
<source id="u"><float_array id="b" count="8">0 0 1 0 1 1 0 1</float_array><technique_common>
<accessor source="#b" count="4" stride="2"><param name="S" type="float"/><param name="T" type="float"/></accessor>
</technique_common></source><vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="2" material="m"><input semantic="VERTEX" source="#v" offset="0"/>
<input semantic="TEXCOORD" source="#u" offset="0"/><p>0 1 2 0 2 3</p></triangles></mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node id="card" name="card"><instance_geometry url="#g"><bind_material>
<technique_common><instance_material symbol="m" target="#m"/></technique_common></bind_material></instance_geometry>
</node>{nodes}</visual_scene></library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>"""


# Its animation, Slide, takes it 4 along x in a second.
SQUARE_FBX = """; FBX 7.4.0 project file
FBXHeaderExtension: { FBXVersion: 7400
}
GlobalSettings: { Properties70: {
  P: "TimeMode", "enum", "", "", 11
} }
Objects: {
  Geometry: 1, "Geometry::card", "Mesh" {
    Vertices: *12 { a: 0,0,0,1,0,0,1,1,0,0,1,0 }
    PolygonVertexIndex: *4 { a: 0,1,2,-4 }
    LayerElementUV: 0 {
      MappingInformationType: "ByPolygonVertex"
      ReferenceInformationType: "Direct"
      UV: *8 { a: 0,0,1,0,1,1,0,1 } }
    LayerElementMaterial: 0 {
      MappingInformationType: "AllSame"
      ReferenceInformationType: "IndexToDirect"
      Materials: *1 { a: 0 } }
    Layer: 0 {
      LayerElement: { Type: "LayerElementUV"
        TypedIndex: 0 }
      LayerElement: { Type: "LayerElementMaterial"
        TypedIndex: 0 } } }
  Model: 2, "Model::card", "Mesh" { Version: 232 }
  Material: 3, "Material::skin", "" { ShadingModel: "phong" }
  Texture: 4, "Texture::q", "" { RelativeFilename: "C:/art/q.png" }
  AnimationStack: 5, "AnimStack::Rig|Slide", "" { Version: 100 }
  AnimationLayer: 6, "AnimLayer::base", "" { Version: 100 }
  AnimationCurveNode: 7, "AnimCurveNode::T", "" { Version: 100 }
  AnimationCurve: 8, "AnimCurve::", "" {
    KeyTime: *2 { a: 0,46186158000 }
    KeyValueFloat: *2 { a: 0,4 } }
}
Connections: {
  C: "OO",2,0
  C: "OO",1,2
  C: "OO",3,2
  C: "OP",4,3, "DiffuseColor"
  C: "OO",6,5
  C: "OO",7,6
  C: "OP",7,2, "Lcl Translation"
  C: "OP",8,7, "d|X"
}
"""


def model_3ds(points=SQUARE, faces=((0, 1, 2), (0, 2, 3))):
    def chunk(tag, *parts):
        return struct.pack("<HI", tag, 6 + sum(map(len, parts))) + b"".join(parts)

    def table(code, rows):
        return struct.pack("<H", len(rows)) + b"".join(struct.pack(f"<{len(row)}{code}", *row) for row in rows)

    material = chunk(0xAFFF, chunk(0xA000, b"skin\0"), chunk(0xA200, chunk(0xA300, b"Q.PNG\0")))
    painted = chunk(0x4130, b"skin\0", table("H", [(i,) for i in range(len(faces))]))
    mesh = chunk(0x4100, chunk(0x4110, table("f", points)), chunk(0x4140, table("f", [p[:2] for p in points])),
                 chunk(0x4120, table("H", [(*face, 0) for face in faces]), painted))
    return chunk(0x4D4D, chunk(0x3D3D, material, chunk(0x4000, b"card\0", mesh)))


class Pictured(Case):
    def draw(self, arguments):
        return read_png(self.output(f"hanga {arguments} -o - --format png"))

    def quarters(self, name, options=UNLIT):
        """The colours in the middle of each quarter of the unit square."""
        picture = self.draw(f"{name} {SQUARE_ON} {options}")
        return [picture.at(x, y)[:3] for y in (25, 75) for x in (25, 75)]

    def assert_colours(self, found, expected, tolerance=2):
        self.assert_close([v for colour in found for v in colour], [v for c in expected for v in c], tolerance)

    def warned(self, command, pattern):
        """The output of a command that succeeds with one message."""
        result = self.attempt(command)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assert_one_message(result.stderr, pattern)
        return result.stdout

    def ink(self, arguments):
        """The length of a plot from the front, in millimetres."""
        result = self.attempt(f"hanga {arguments} --page a4 --parallel --azimuth 0 --elevation 0 -o plot.svg")
        self.assertEqual(result.returncode, 0, result.stderr)
        return float(result.stderr.split(b"ink ")[1].split()[0])
