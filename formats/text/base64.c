#include "formats/text/base64.h"

#include <string.h>

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void hg_base64_encode(struct hg_arena *arena, struct hg_bytes *text, const uint8_t *data, size_t size)
{
    if (!HG_RESERVE(arena, text, (size + 2) / 3 * 4))
        return;
    for (size_t i = 0; i < size; i += 3) {
        uint32_t bits = 0;
        for (size_t k = 0; k < 3; k++)
            bits = bits << 8 | (i + k < size ? data[i + k] : 0U);
        for (size_t k = 0; k < 4; k++)
            text->items[text->count++] = (uint8_t)(i + k <= size ? digits[bits >> (18 - 6 * k) & 0x3f] : '=');
    }
}

bool hg_base64_decode(struct hg_arena *arena, struct hg_bytes *data, const char *text)
{
    uint32_t bits = 0;
    int bit_count = 0;
    for (; *text && *text != '='; text++) {
        const char *digit = strchr(digits, *text);
        if (!digit)
            return false;
        bits = bits << 6 | (uint32_t)(digit - digits);
        bit_count += 6;
        if (bit_count >= 8) {
            bit_count -= 8;
            HG_PUSH(arena, data, (uint8_t)(bits >> bit_count));
        }
    }
    return bit_count < 6 && !text[strspn(text, "=")];
}
