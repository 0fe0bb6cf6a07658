#include "scene/tracks.h"

#define HG_RECORD struct hg_tracks
const struct hg_layout hg_track_layout =
    HG_LAYOUT("TRAK", "tracks of models", "meshscene", HG_ROWS("objects_and_poses", HG_U32, 4, list),
              HG_ROWS("pose", HG_F64, 12, poses));
#undef HG_RECORD

/* A number that is not finite shows when a pose is worked out. */
bool hg_tracks_check(const struct hg_tracks *tracks, size_t object_count, struct hg_error *error)
{
    bool valid = true;
    for (size_t i = 0; i < tracks->list.count; i++) {
        const struct hg_track track = tracks->list.items[i];
        valid &= track.objects[0] <= track.objects[1] && track.objects[1] <= object_count &&
                 track.poses[0] < track.poses[1] && track.poses[1] <= tracks->poses.count &&
                 track.poses[1] - track.poses[0] <= HG_MAX_TRACK_FRAMES;
    }
    return hg_layout_check(&hg_track_layout, valid, "an object is not in OBJS, or a track's poses are not there",
                           error);
}

uint32_t hg_tracks_frame_count(const struct hg_tracks *tracks)
{
    uint32_t count = 0;
    for (size_t i = 0; i < tracks->list.count; i++)
        count = HG_MAX(count, tracks->list.items[i].poses[1] - tracks->list.items[i].poses[0]);
    return count;
}

void hg_tracks_copy(struct hg_tracks *tracks, const struct hg_tracks *from, struct hg_track track,
                    const struct hg_pose *frame, struct hg_arena *arena)
{
    const uint32_t first = (uint32_t)tracks->poses.count;
    for (uint32_t i = track.poses[0]; i < track.poses[1]; i++) {
        const struct hg_pose pose = hg_pose_conjugate(frame, &from->poses.items[i]);
        HG_PUSH(arena, &tracks->poses, pose);
    }
    HG_PUSH(arena, &tracks->list,
            (struct hg_track){{track.objects[0], track.objects[1]}, {first, (uint32_t)tracks->poses.count}});
}

struct hg_key_blend hg_blend_keys(const uint32_t *frames, size_t count, uint32_t frame)
{
    size_t next = 0;
    while (next < count && frames[next] < frame)
        next++;
    if (next == 0 || next == count || frames[next] == frame) {
        const size_t key = HG_MIN(next, count - 1);
        return (struct hg_key_blend){{key, key, key, key}, {0, 1, 0, 0}, 0};
    }

    const size_t before = next > 1 ? next - 2 : 0;
    const size_t after = HG_MIN(next + 1, count - 1);
    const double span = frames[next] - frames[next - 1];
    const double t = (frame - frames[next - 1]) / span;
    const double eased = t * t * (3 - 2 * t);
    const double leaving = t * (1 - t) * (1 - t) * span / (frames[next] - frames[before]);
    const double arriving = t * t * (t - 1) * span / (frames[after] - frames[next - 1]);
    return (struct hg_key_blend){
        {before, next - 1, next, after}, {-leaving, 1 - eased - arriving, eased + leaving, arriving}, t};
}
