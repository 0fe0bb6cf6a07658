#include "lines/hatching/footprints.h"

#include "base/lanes.h"

#include <stdlib.h>

/* Cells are 2 wide. So all that are near a point are in the eight that meet at the nearest corner. */
static const double cell_width = 2;

static const float nowhere = 1e18F;

struct hg_footprint_block {
    float points[3][HG_LANES];
    uint32_t count, next;
    struct hg_footprint footprints[HG_LANES];
};

struct hg_footprints hg_footprints_make(double area)
{
    struct hg_footprints all = {.cell_mask = 1023};
    while (all.cell_mask < area)
        all.cell_mask = 2 * all.cell_mask + 1;
    all.cells = HG_NEW(&all.memory, uint32_t, (size_t)all.cell_mask + 1);
    return all;
}

HG_INLINE uint32_t column_of(double coordinate, double shift)
{
    return (uint32_t)hg_floor(hg_clamp(coordinate / cell_width + shift, -1e9, 1e9));
}

HG_INLINE uint32_t cell_at(const struct hg_footprints *all, uint32_t x, uint32_t y, uint32_t z)
{
    const uint32_t hash = (y * 0x9e3779b1U + z) * 0x85ebca77U;
    return ((hash ^ hash >> 15) + x) & all->cell_mask;
}

void hg_footprints_add(struct hg_footprints *all, struct hg_vec3 point, struct hg_footprint footprint)
{
    const uint32_t cell = cell_at(all, column_of(point.x, 0), column_of(point.y, 0), column_of(point.z, 0));
    if (!HG_RESERVE(&all->memory, &all->blocks, 1) || !HG_RESERVE(&all->memory, &all->history, 1))
        return;
    if (!all->cells[cell] || all->blocks.items[all->cells[cell] - 1].count == HG_LANES) {
        struct hg_footprint_block *fresh = &all->blocks.items[all->blocks.count++];
        *fresh = (struct hg_footprint_block){.next = all->cells[cell]};
        HG_LANES_OF(fresh->points[0]) = HG_EVERY_LANE(hg_floats, nowhere);
        all->cells[cell] = (uint32_t)all->blocks.count;
    }

    struct hg_footprint_block *block = &all->blocks.items[all->cells[cell] - 1];
    for (int axis = 0; axis < 3; axis++)
        block->points[axis][block->count] = (float)hg_clamp(hg_coordinate(point, axis), -1e9, 1e9);
    block->footprints[block->count++] = footprint;
    all->history.items[all->history.count++] = cell;
}

void hg_footprints_keep(struct hg_footprints *all, size_t count)
{
    while (all->history.count > count) {
        uint32_t *cell = &all->cells[all->history.items[--all->history.count]];
        struct hg_footprint_block *block = &all->blocks.items[*cell - 1];
        block->points[0][--block->count] = nowhere;
        if (block->count == 0) {
            *cell = block->next;
            all->blocks.count--;
        }
    }
}

HG_INLINE bool counts(const struct hg_footprint *other, const struct hg_footprint *own, int32_t own_steps)
{
    int agreement = 0;
    for (int axis = 0; axis < 3; axis++)
        agreement += other->normal[axis] * own->normal[axis];
    return (other->line != own->line || abs(other->step - own->step) > own_steps) && other->region == own->region &&
           5 * agreement > -INT8_MAX * INT8_MAX;
}

HG_VECTORISED static float find_nearest(const struct hg_footprints *all, struct hg_vec3 point,
                                        const struct hg_footprint *own, int32_t own_steps)
{
    const uint32_t low[3] = {column_of(point.x, -0.5), column_of(point.y, -0.5), column_of(point.z, -0.5)};
    const float at[3] = {(float)hg_clamp(point.x, -1e9, 1e9), (float)hg_clamp(point.y, -1e9, 1e9),
                         (float)hg_clamp(point.z, -1e9, 1e9)};
    float nearest = 1;
    for (uint32_t which = 0; which < 8; which++) {
        uint32_t next = all->cells[cell_at(all, low[0] + which % 2, low[1] + which / 2 % 2, low[2] + which / 4)];
        while (next) {
            const struct hg_footprint_block *block = &all->blocks.items[next - 1];
            hg_floats squares = {0};
            for (int axis = 0; axis < 3; axis++) {
                const hg_floats offsets = HG_LANES_AT(block->points[axis]) - at[axis];
                squares += offsets * offsets;
            }
            const hg_integers are_near = squares < nearest;
            for (unsigned lanes = hg_lane_bits(&are_near); lanes; lanes &= lanes - 1)
                if (counts(&block->footprints[__builtin_ctz(lanes)], own, own_steps))
                    nearest = HG_MIN(nearest, squares[__builtin_ctz(lanes)]);
            next = block->next;
        }
    }
    return nearest;
}

float hg_footprints_room(const struct hg_footprints *all, struct hg_vec3 point, struct hg_footprint own,
                         int32_t own_steps)
{
    return sqrtf(find_nearest(all, point, &own, own_steps));
}
