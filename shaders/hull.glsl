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

    hg_sight_record sight = load_sight(hull_sights, max(seen.face, 0));
    float nearness = dot(sight.slope, vec3(point - sight.origin, 1.0));

    vec4 blot = vec4(0.0);
    int end = int(ITEM(cell_starts, cell + 1).x);
    for (int i = int(ITEM(cell_starts, cell).x); i < end && blot.a < 1.0; i++) {
        hg_hull_record strip = load_hull(hull_strips, int(ITEM(cell_strips, i).x));
        vec2 run = strip.to - strip.from;
        float along = clamp(dot(point - strip.from, run) / max(dot(run, run), 1e-20), 0.0, 1.0);
        vec2 on_edge = strip.from + along * run;
        float edge = mix(strip.nearness.x, strip.nearness.y, along);
        float lead = dot(sight.slope, vec3(on_edge - sight.origin, 1.0)) - edge;
        float cover = round(255.0 * clamp(hull_cover(strip.radius, distance(point, on_edge)), 0.0, 1.0)) / 255.0;
        if (cover > blot.a && (seen.face < 0 || !hull_is_hidden(sight.object == strip.object, nearness, lead, edge,
                                                                strip.nearness_step, strip.radius)))
            blot = vec4(strip.ink, cover);
    }
    result = blot;
}
