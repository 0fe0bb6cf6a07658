#include "base/radix_sort.h"

enum { FEW = 48, DIGITS = 256, DIGIT_BITS = 8, KEY_SHIFT = 32 };

static void sort_few(uint64_t *numbers, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const uint64_t number = numbers[i];
        size_t at = i;
        for (; at && numbers[at - 1] >> KEY_SHIFT > number >> KEY_SHIFT; at--)
            numbers[at] = numbers[at - 1];
        numbers[at] = number;
    }
}

static void sort_by_digit(const uint64_t *from, uint64_t *to, size_t count, int shift)
{
    size_t places[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        places[(from[i] >> shift) % DIGITS + 1]++;
    for (size_t digit = 1; digit < DIGITS; digit++)
        places[digit] += places[digit - 1];
    for (size_t i = 0; i < count; i++)
        to[places[(from[i] >> shift) % DIGITS]++] = from[i];
}

void hg_sort_keyed(uint64_t *numbers, uint64_t *spare, size_t count)
{
    if (count <= FEW) {
        sort_few(numbers, count);
        return;
    }
    for (int shift = KEY_SHIFT; shift < 2 * KEY_SHIFT; shift += 2 * DIGIT_BITS) {
        sort_by_digit(numbers, spare, count, shift);
        sort_by_digit(spare, numbers, count, shift + DIGIT_BITS);
    }
}
