#include "shade/passes.h"

#include <string.h>

/* The share of the ground's light that goes when all the lights are blocked. */
static const double ground_shade = 0.3;

void hg_passes_find(const struct hg_shadows *shadows, struct hg_rectangle inside,
                    struct hg_rectangle areas[HG_SHADOW_PASSES])
{
    const struct hg_runs *runs = &shadows->runs;
    for (size_t i = 0; i < HG_SHADOW_PASSES; i++)
        areas[i] = (struct hg_rectangle){inside.right, inside.bottom, inside.left, inside.top};
    for (int y = inside.top; y < inside.bottom && shadows->light_count; y++) {
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++) {
            const int left = HG_MAX(runs->starts[run], inside.left);
            const int right = HG_MIN((int)hg_runs_end(runs, (uint32_t)y, run), inside.right);
            for (unsigned set = 1; set < 1U << shadows->light_count && left < right; set++) {
                struct hg_rectangle *area = &areas[set];
                if (hg_shadow_share(runs->values[run], set))
                    *area = (struct hg_rectangle){HG_MIN(area->left, left), HG_MIN(area->top, y),
                                                  HG_MAX(area->right, right), y + 1};
            }
        }
    }
}

void hg_pass_start(const struct hg_pass *pass, const uint8_t *behind, bool is_ground)
{
    const size_t channels = pass->lit->channels;
    const size_t size = (size_t)(pass->area.right - pass->area.left) * channels;
    const unsigned shade =
        (unsigned)(UINT8_MAX * ground_shade * __builtin_popcount(pass->blocked) / (double)pass->shadows->light_count);
    for (int y = pass->area.top; y < pass->area.bottom; y++) {
        const size_t first = (size_t)y * hg_image_row_size(pass->lit) + (size_t)pass->area.left * channels;
        memcpy(pass->pixels + first, behind + first, size);
        for (size_t i = 0; i < size && is_ground; i++) {
            uint8_t *byte = pass->pixels + first + i;
            const unsigned target = i % channels == 3 ? UINT8_MAX : 0;
            *byte = (uint8_t)((*byte * (UINT8_MAX - shade) + target * shade) / UINT8_MAX);
        }
    }
}

void hg_pass_blend(const struct hg_pass *pass, uint8_t *picture)
{
    const struct hg_runs *runs = &pass->shadows->runs;
    const size_t channels = pass->lit->channels;
    for (int y = pass->area.top; y < pass->area.bottom; y++) {
        const size_t row = (size_t)y * hg_image_row_size(pass->lit);
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++) {
            const int share = (int)hg_shadow_share(runs->values[run], pass->blocked);
            const size_t left = (size_t)HG_MAX(runs->starts[run], pass->area.left);
            const size_t right = HG_MIN(hg_runs_end(runs, (uint32_t)y, run), (size_t)pass->area.right);
            for (size_t i = row + left * channels; share && i < row + right * channels; i++) {
                const int value = picture[i] + (pass->pixels[i] - pass->lit->pixels[i]) * share / HG_SAMPLES;
                picture[i] = (uint8_t)HG_MAX(HG_MIN(value, UINT8_MAX), 0);
            }
        }
    }
}
