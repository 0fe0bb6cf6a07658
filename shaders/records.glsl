/*
 * The records that C fills and shaders read. This file is both: gl/records.h includes it, and every shader starts with
 * it. For each struct hg_NAME_record, loaders.awk writes a shader's function `load_NAME(array, index)`.
 *
 * A record is whole rows of four numbers, and no member crosses from one row to the next. Each member has a line of its
 * own. Flags and numbers of things are floats, which are exact up to 2^24.
 */

/* ==== Faces and textures ==== */

/* A triangle, as one pixel on an outline sees it. Each row holds the three sides and then nearness. */
struct hg_touch_record {
    hg_gl_row at_centre;
    hg_gl_row per_x; /* per subpixel */
    hg_gl_row per_y;
    float least;
    float most;
    uint32_t face;
    uint32_t pixel; /* in its batch */
};

/* A struct hg_facing. Each vector has a value for each corner. */
struct hg_facing_record {
    vec3s per_x;
    float origin_x;
    vec3s per_y;
    float origin_y;
    vec3s at_origin;
    float part;
    vec3s xs;
    float is_back;
    vec3s ys;
    float unused_0;
    vec3s zs;
    float unused_1;
};

struct hg_level_record {
    uint32_t first_texel;
    uint32_t width;
    uint32_t height;
    uint32_t unused;
};

/* A struct hg_albedo. Each part has two: its front, then its back. */
struct hg_albedo_record {
    vec3s tint;
    float strength;
    vec2s wrap;
    float first_level;
    float level_count; /* 0 for no texture */
    float is_pixelated;
    float heeds_corners;
    vec2s unused;
};

/* A struct hg_dressing. Each vector has a value for each corner. */
struct hg_dressing_record {
    vec3s us;
    float has_colours;
    vec3s vs;
    float unused_0;
    vec3s reds;
    float unused_1;
    vec3s greens;
    float unused_2;
    vec3s blues;
    float unused_3;
};

/* ==== Prints ==== */

/* The inks of one side of a part. Each part has two: its front, then its back. */
struct hg_side_record {
    vec3s lit;
    float object;
    vec3s middle;
    float sides_differ;
    vec3s shaded;
    float unused;
};

struct hg_block_record {
    float is_flat;
    float is_round;
    float is_by_vertex;
    float rate;
    vec2s gradation_origin;
    vec2s texture_origin;
    vec3s centre;
    float noise;
    hg_gl_row tilings[4]; /* origin and size: two of mottle, then two of wood */
    hg_gl_row gains;      /* of those four */
    vec2s noise_size;     /* in pixels */
    float noise_texture;  /* -1 for none */
    float noise_darkness; /* its mean */
    vec2s pattern_size;
    vec2s pattern_axis;
    vec3s pattern_ink;
    float keeps_colours;
    float pattern_texture; /* -1 for none */
    float first_beam;
    float end_beam;
    float has_tones;
    float dab_cell;
    float dab_seed;
    vec2s unused;
};

/* For each corner of a face, the pixels to where its grain is taken from, and the light for its tones. */
struct hg_drift_record {
    vec3s xs;
    float unused_0;
    vec3s ys;
    float unused_1;
    vec3s cosines;
    float dab_reach;
};

struct hg_beam_record {
    vec3s toward;
    float intensity;
    vec2s gradient;
    float boundary;
    float unused;
};

/* ==== Shaded solids and paper ==== */

struct hg_material_record {
    vec3s front;
    float shader;
    vec3s back;
    float matte_wrap;
    vec3s warm;
    float warm_factor;
    vec3s cool;
    float cool_factor;
    float ambient;
    float specular;
    float shininess;
    float unused;
    float first_tone;
    float tone_count;
    vec2s unused_pair;
};

struct hg_tone_record {
    vec3s level;
    float end;
    vec3s sum_before;
    float start;
};

struct hg_lamp_record {
    hg_gl_row place; /* and 1; or if it is distant, its direction and 0 */
    float strength;
    vec3s unused;
};

/* A face under the paper shader. Each vector but the colours has a value for each corner. */
struct hg_leaf_record {
    vec3s colour;
    float glow;
    vec3s lights; /* at its corners */
    float is_shaded; /* 0 if it has another shader */
    float first_corner; /* of its polygon's outline */
    float corner_count;
    float facing; /* 1 for the front, -1 for the back */
    float weight;
    vec3s sheet_x;
    float spare;
    vec3s sheet_y;
    float unused;
    vec3s tile_x;
    float pattern_texture; /* -1 for none */
    vec3s tile_y;
    float tile_aspect; /* height over width */
    vec3s pattern_ink;
    float keeps_colours;
};

/* A corner of a polygon of paper. */
struct hg_corner_record {
    vec2s point;   /* on the sheet */
    float surplus; /* of mountains over valleys */
    float unused;
};

/* An edge of the hull. */
struct hg_hull_record {
    vec2s from;
    vec2s to;
    vec2s nearness; /* at each end */
    float nearness_step;
    float radius;
    vec3s ink;
    float object;
};

/* A face, as the hull sees it. */
struct hg_sight_record {
    vec3s slope; /* nearness: per x, per y and at the origin */
    float object;
    vec2s origin;
    vec2s unused;
};

/* ==== Strokes, dabs and graftals ==== */

/* A piece of a strip. Pairs are of its start and its end. */
struct hg_piece_record {
    hg_gl_row box;
    hg_gl_row centres;
    hg_gl_row ribs;
    vec2s half_widths;
    vec2s along;
    vec2s is_round;
    float opacity;
    float object;
    float first_level; /* of its texture */
    float level_count; /* 0 for none */
    float stroke_length;
    float unused;
};

struct hg_ink_record {
    vec3s colour;
    float grain;
};

struct hg_quad_record {
    hg_gl_row origin; /* each a struct hg_projected */
    hg_gl_row across;
    hg_gl_row down;
    hg_gl_row tint;
    vec2s low; /* the box in which its texture is not clear */
    vec2s high;
    float level;
    float coarser_share;
    vec2s half_texel;
};
