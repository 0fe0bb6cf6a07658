#include "formats/image/pam.h"

#include <stdlib.h>
#include <string.h>

struct hg_bytes hg_pam_encode(const struct hg_image *image, struct hg_arena *arena)
{
    struct hg_bytes bytes = {0};
    hg_bytes_format(arena, &bytes, "P7\nWIDTH %u\nHEIGHT %u\nDEPTH %u\nMAXVAL 255\nTUPLTYPE %s\nENDHDR\n", image->width,
                    image->height, image->channels, image->channels == 4 ? "RGB_ALPHA" : "RGB");
    hg_bytes_append(arena, &bytes, image->pixels, hg_image_row_size(image) * image->height);
    return bytes;
}

static void take_number(const char *line, const char *keyword, uint32_t *number)
{
    if (strncmp(line, keyword, strlen(keyword)) == 0)
        *number = (uint32_t)strtoul(line + strlen(keyword), NULL, 10);
}

bool hg_pam_read_header(FILE *file, struct hg_image *image)
{
    char line[64];
    *image = (struct hg_image){0};
    while (fgets(line, sizeof line, file)) {
        take_number(line, "WIDTH ", &image->width);
        take_number(line, "HEIGHT ", &image->height);
        take_number(line, "DEPTH ", &image->channels);
        if (strcmp(line, "ENDHDR\n") == 0)
            return image->width - 1 < HG_MAX_PICTURE_SIDE && image->height - 1 < HG_MAX_PICTURE_SIDE &&
                   (image->channels == 3 || image->channels == 4);
    }
    return false;
}
