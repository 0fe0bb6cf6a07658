/* The text is made by hand, as a tree of a million face orders would take longer to build than to solve. */
#include "formats/origami/fold_write.h"

#include "base/words.h"
#include "fold/pattern/convert.h"
#include "fold/pattern/diagram.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 10, LONGEST_ORDER = 2 * MOST_DIGITS + 8 };

/* Degrees. FOLD gives an angle only to mountains and valleys, so any other crease is either one of those or flat. */
static const double least_bend = 1;

struct fold_writer {
    const struct hg_origami *origami;
    struct hg_arena *arena;
    struct hg_bytes text;
    const char *indent;
};

static void put(struct fold_writer *writer, const char *text)
{
    hg_bytes_text(writer->arena, &writer->text, text);
}

/* Starts a list that is not an object's first member. */
static void put_key(struct fold_writer *writer, const char *key)
{
    hg_bytes_format(writer->arena, &writer->text, ",\n%s\"%s\": [", writer->indent, key);
}

/* Returns the end. */
static char *spell_index(char *to, uint32_t index)
{
    char digits[MOST_DIGITS];
    size_t count = 0;
    do {
        digits[count++] = (char)('0' + index % 10);
        index /= 10;
    } while (index);
    while (count)
        *to++ = digits[--count];
    return to;
}

static void put_indices(struct fold_writer *writer, bool is_first, const uint32_t *indices, size_t count)
{
    put(writer, is_first ? "[" : ",[");
    for (size_t i = 0; i < count; i++) {
        char word[MOST_DIGITS + 1];
        char *end = spell_index(word, indices[i]);
        *end++ = i + 1 < count ? ',' : ']';
        hg_bytes_append(writer->arena, &writer->text, word, (size_t)(end - word));
    }
}

/* It reads back as the same double. */
static void put_number(struct fold_writer *writer, const char *before, double number)
{
    char word[32];
    snprintf(word, sizeof word, "%.15g", number + 0.0);
    if (strtod(word, NULL) != number)
        snprintf(word, sizeof word, "%.17g", number);
    put(writer, before);
    put(writer, word);
}

static void put_string(struct fold_writer *writer, const char *text)
{
    const size_t start = writer->text.count;
    put(writer, "\"");
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            put(writer, "\\");
        HG_PUSH(writer->arena, &writer->text, (uint8_t)*text);
    }
    put(writer, "\"");
    hg_make_printable((char *)writer->text.items + start, writer->text.count - start);
}

/* The sheet's if `positions` is NULL. */
static void put_vertices(struct fold_writer *writer, const struct hg_vec3 *positions, bool with_z)
{
    const struct hg_pattern *pattern = &writer->origami->pattern;
    put_key(writer, "frame_attributes");
    put(writer, with_z ? "\"3D\"" : "\"2D\"");
    bool has_joins = false;
    for (size_t i = 0; i < pattern->crease_count; i++)
        has_joins |= pattern->creases[i].assignment == HG_JOIN;
    put(writer, has_joins ? ",\"joins\"]" : "]");

    put_key(writer, "vertices_coords");
    for (size_t v = 0; v < pattern->vertex_count; v++) {
        put_number(writer, v ? ",[" : "[", positions ? positions[v].x : pattern->points[v].x);
        put_number(writer, ",", positions ? positions[v].y : pattern->points[v].y);
        if (positions && with_z)
            put_number(writer, ",", positions[v].z);
        put(writer, "]");
    }
    put(writer, "]");
}

/* With `angles`, a crease that a pose has bent is the mountain or the valley that it has become. */
static void put_graph(struct fold_writer *writer, const double *angles)
{
    const struct hg_pattern *pattern = &writer->origami->pattern;
    put_key(writer, "edges_vertices");
    for (size_t i = 0; i < pattern->crease_count; i++)
        put_indices(writer, i == 0, pattern->creases[i].ends, 2);
    put(writer, "]");

    put_key(writer, "edges_assignment");
    for (size_t i = 0; i < pattern->crease_count; i++) {
        enum hg_assignment assignment = pattern->creases[i].assignment;
        if (angles && angles[i] != 0 && assignment != HG_JOIN)
            assignment = angles[i] > 0 ? HG_VALLEY : HG_MOUNTAIN;
        const char word[] = {',', '"', (char)assignment, '"', '\0'};
        put(writer, i ? word : word + 1);
    }
    put(writer, "]");

    put_key(writer, "faces_vertices");
    for (size_t f = 0; f < pattern->face_count; f++)
        put_indices(writer, f == 0, pattern->corners + pattern->offsets[f],
                    pattern->offsets[f + 1] - pattern->offsets[f]);
    put(writer, "]");
}

/* NaN is null. */
static void put_angles(struct fold_writer *writer, const double *angles)
{
    put_key(writer, "edges_foldAngle");
    for (size_t i = 0; i < writer->origami->pattern.crease_count; i++)
        if (isnan(angles[i]))
            put(writer, i ? ",null" : "null");
        else
            put_number(writer, i ? "," : "", angles[i]);
    put(writer, "]");
}

/* The folded form has the angles that are measured, and the pattern those of the design. */
static void put_graph_with_angles(struct fold_writer *writer, bool is_folded)
{
    const struct hg_pattern *pattern = &writer->origami->pattern;
    double *angles = HG_NEW_RAW(writer->arena, double, pattern->crease_count);
    if (!angles)
        return;

    for (size_t i = 0; i < pattern->crease_count; i++) {
        const struct hg_crease *crease = &pattern->creases[i];
        angles[i] = is_folded ? hg_origami_fold_angle(writer->origami, crease) : hg_crease_angle(crease);
        if (!hg_is_fold(crease->assignment) && fabs(angles[i]) < least_bend)
            angles[i] = 0;
    }
    put_graph(writer, is_folded ? angles : NULL);
    put_angles(writer, angles);
}

static void put_orders(struct fold_writer *writer)
{
    const struct hg_layers *layers = &writer->origami->layers;
    put_key(writer, "faceOrders");
    if (!HG_RESERVE(writer->arena, &writer->text, LONGEST_ORDER * layers->pair_count))
        return;

    char *to = (char *)writer->text.items + writer->text.count;
    for (uint32_t first = 0; first + 1 < layers->offset_count; first++)
        for (uint32_t i = layers->offsets[first]; i < layers->offsets[first + 1]; i++) {
            to = spell_index(stpcpy(to, i ? ",[" : "["), first);
            to = spell_index(stpcpy(to, ","), layers->seconds[i]);
            to = layers->sides[i] & HG_FIRST_IN_FRONT ? stpcpy(to, ",1]") : stpcpy(to, ",-1]");
        }
    writer->text.count = (size_t)(to - (char *)writer->text.items);
    put(writer, "]");
}

struct hg_bytes hg_fold_encode(const struct hg_origami *origami, const char *title, struct hg_arena *arena)
{
    struct fold_writer writer = {.origami = origami, .arena = arena, .indent = "  "};
    bool with_z = false;
    for (size_t v = 0; v < origami->pattern.vertex_count; v++)
        with_z |= origami->positions[v].z != 0;

    put(&writer, "{\n  \"file_spec\": 1.2,\n  \"file_creator\": \"hanga\",\n  \"file_title\": ");
    put_string(&writer, title);
    put(&writer, ",\n  \"file_classes\": [\"singleModel\"],\n  \"frame_classes\": [\"foldedForm\"]");
    put_vertices(&writer, origami->positions, with_z);
    put_graph_with_angles(&writer, true);
    put_orders(&writer);

    put(&writer, ",\n  \"file_frames\": [{\n    \"frame_classes\": [\"creasePattern\"]");
    writer.indent = "    ";
    put_vertices(&writer, NULL, false);
    put_graph_with_angles(&writer, false);
    put(&writer, "\n  }]\n}\n");
    return writer.text;
}
