#include "formats/svg/pieces.h"

#include "formats/text/markup.h"

enum { BYTES_BETWEEN_PAUSES = 1 << 20, PAUSE_BYTES = 8200 };

void hg_svg_put_colour(struct hg_arena *arena, struct hg_bytes *text, const char *name, vec3s colour)
{
    hg_bytes_format(arena, text, " %s=\"#%02x%02x%02x\"", name, hg_to_byte(colour.x), hg_to_byte(colour.y),
                    hg_to_byte(colour.z));
}

void hg_svg_put_loops(struct hg_arena *arena, struct hg_bytes *text, const struct hg_loops *loops, int decimals,
                      bool are_closed)
{
    hg_bytes_text(arena, text, " d=\"");
    for (size_t loop = 0; loop < loops->ends.count; loop++) {
        const size_t first = hg_loops_first(loops, loop);
        for (size_t i = first; i < loops->ends.items[loop]; i++) {
            hg_markup_number(arena, text, i == first ? 'M' : 'L', loops->points.items[i].x, decimals);
            hg_markup_number(arena, text, ' ', loops->points.items[i].y, decimals);
        }
        hg_bytes_text(arena, text, are_closed ? "Z" : "");
    }
    hg_bytes_text(arena, text, "\"/>\n");
}

void hg_svg_put_window(struct hg_arena *arena, struct hg_bytes *text, struct hg_extent window)
{
    hg_bytes_format(arena, text,
                    "<clipPath id=\"window\"><rect x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\"/></clipPath>\n",
                    window.low.x, window.low.y, window.high.x - window.low.x, window.high.y - window.low.y);
}

void hg_svg_put_pause(struct hg_arena *arena, struct hg_bytes *text, size_t *paused_at)
{
    if (text->count - *paused_at < BYTES_BETWEEN_PAUSES)
        return;
    hg_bytes_format(arena, text, "%*s\n", PAUSE_BYTES, "");
    *paused_at = text->count;
}
