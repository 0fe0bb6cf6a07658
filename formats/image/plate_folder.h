/* Writes a print's plates into a folder. Nothing there changes until all of them are whole. */
#ifndef HG_FORMATS_IMAGE_PLATE_FOLDER_H
#define HG_FORMATS_IMAGE_PLATE_FOLDER_H

#include "base/output.h"
#include "blocks/plates.h"

/* It starts zeroed. */
struct hg_plate_folder {
    const char *path;
    bool is_new; /* this run has made it */
    size_t file_count;
    struct hg_output files[HG_MOST_INKS + 3]; /* the plates, the proofs, and last the list */
};

/* Fails if it could be neither used nor made. */
bool hg_plate_folder_check(const char *path, struct hg_error *error);

/* `stated_resolution` is in pixels to the millimetre, or 0. Warns of what is too fine to hold. */
bool hg_plate_folder_write(struct hg_plate_folder *folder, const struct hg_plates *plates,
                           const struct hg_colour_image *colour, double stated_resolution, struct hg_error *error);

/* Puts the files in place, and takes away the plates of an earlier run that they do not replace. */
bool hg_plate_folder_commit(struct hg_plate_folder *folder, struct hg_error *error);

/* Throws away whatever has not been put in place. */
void hg_plate_folder_discard(struct hg_plate_folder *folder);

#endif
