/* Finds the hull's blot on each sample, as shade/hull.c does. shade/gl_hull.c lays out the arrays. */

uniform sampler2D hull_strips;
uniform sampler2D hull_sights;
uniform usampler2D cell_starts;
uniform usampler2D cell_strips;
uniform ivec4 cell_grid; /* the corner that all points are counted from, a cell's side, and the cells in a row */

void main()
{
    Sample seen = take_sample();
    ivec2 pixel = max(seen.pixel - cell_grid.xy, 0);
    vec2 point = vec2(pixel) + 0.5;
    int cell = pixel.y / cell_grid.z * cell_grid.w + pixel.x / cell_grid.z;

    /* The face's nearness is a slope from its origin. */
    vec4 slope = ITEM(hull_sights, 2 * max(seen.face, 0)); /* and the face's object */
    vec2 origin = ITEM(hull_sights, 2 * max(seen.face, 0) + 1).xy;
    float nearness = dot(slope.xyz, vec3(point - origin, 1.0));

    vec4 blot = vec4(0.0);
    int end = int(ITEM(cell_starts, cell + 1).x);
    for (int i = int(ITEM(cell_starts, cell).x); i < end && blot.a < 1.0; i++) {
        int strip = 3 * int(ITEM(cell_strips, i).x);
        vec4 ends = ITEM(hull_strips, strip);
        vec4 depth = ITEM(hull_strips, strip + 1); /* the ends' nearness, its step and the radius */
        vec4 ink = ITEM(hull_strips, strip + 2);   /* and the object */

        vec2 run = ends.zw - ends.xy;
        float along = clamp(dot(point - ends.xy, run) / max(dot(run, run), 1e-20), 0.0, 1.0);
        vec2 on_edge = ends.xy + along * run;
        float edge = mix(depth.x, depth.y, along);
        float lead = dot(slope.xyz, vec3(on_edge - origin, 1.0)) - edge;
        float cover = round(255.0 * clamp(hull_cover(depth.w, distance(point, on_edge)), 0.0, 1.0)) / 255.0;
        if (cover > blot.a &&
            (seen.face < 0 || !hull_is_hidden(slope.w == ink.w, nearness, lead, edge, depth.z, depth.w)))
            blot = vec4(ink.rgb, cover);
    }
    result = blot;
}
