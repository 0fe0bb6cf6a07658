#include "base/bignum.h"

#include <string.h>

enum { BASE = 1000000000, LIMB_DIGITS = 9 };

const struct hg_bignum hg_bignum_one = {1, (const uint32_t[]){1}};

static struct hg_bignum trimmed(const uint32_t *limbs, size_t count)
{
    while (limbs && count && !limbs[count - 1])
        count--;
    return (struct hg_bignum){limbs ? count : 0, limbs};
}

static uint32_t limb(struct hg_bignum number, size_t place)
{
    return place < number.count ? number.limbs[place] : 0;
}

bool hg_bignum_parse(const char *text, struct hg_arena *arena, struct hg_bignum *number)
{
    const size_t length = strlen(text);
    if (!length || strspn(text, "0123456789") != length)
        return false;

    const size_t count = length / LIMB_DIGITS + 1;
    uint32_t *limbs = HG_NEW(arena, uint32_t, count);
    for (size_t i = 0; limbs && i < length; i++) {
        const size_t place = (length - 1 - i) / LIMB_DIGITS;
        limbs[place] = limbs[place] * 10 + (uint32_t)(text[i] - '0');
    }
    *number = trimmed(limbs, count);
    return true;
}

const char *hg_bignum_text(struct hg_bignum number, struct hg_arena *arena)
{
    struct hg_bytes text = {0};
    for (size_t place = number.count; place--;)
        hg_bytes_format(arena, &text, "%0*u", place + 1 < number.count ? LIMB_DIGITS : 1, number.limbs[place]);
    return number.count ? hg_bytes_string(arena, &text) : "0";
}

int hg_bignum_compare(struct hg_bignum a, struct hg_bignum b)
{
    if (a.count != b.count)
        return HG_COMPARE(a.count, b.count);
    for (size_t place = a.count; place--;)
        if (a.limbs[place] != b.limbs[place])
            return HG_COMPARE(a.limbs[place], b.limbs[place]);
    return 0;
}

struct hg_bignum hg_bignum_copy(struct hg_bignum number, struct hg_arena *arena)
{
    return trimmed(hg_arena_copy(arena, number.limbs, number.count * sizeof *number.limbs), number.count);
}

struct hg_bignum hg_bignum_add(struct hg_bignum a, struct hg_bignum b, struct hg_arena *arena)
{
    const size_t count = (a.count > b.count ? a.count : b.count) + 1;
    uint32_t *sum = HG_NEW_RAW(arena, uint32_t, count);
    uint32_t carry = 0;
    for (size_t place = 0; sum && place < count; place++) {
        carry += limb(a, place) + limb(b, place);
        sum[place] = carry % BASE;
        carry /= BASE;
    }
    return trimmed(sum, count);
}

/* Takes b times a factor from the `count` limbs of a number that is at least as large. */
static void take_away(uint32_t *limbs, size_t count, struct hg_bignum b, uint32_t factor)
{
    uint64_t owed = 0;
    for (size_t place = 0; place < count; place++) {
        owed += (uint64_t)limb(b, place) * factor;
        const uint32_t digit = (uint32_t)(owed % BASE);
        const bool borrow = limbs[place] < digit;
        limbs[place] = limbs[place] + (borrow ? BASE : 0) - digit;
        owed = owed / BASE + borrow;
    }
}

struct hg_bignum hg_bignum_subtract(struct hg_bignum a, struct hg_bignum b, struct hg_arena *arena)
{
    uint32_t *difference = hg_arena_copy(arena, a.limbs, a.count * sizeof *a.limbs);
    if (difference)
        take_away(difference, a.count, b, 1);
    return trimmed(difference, a.count);
}

struct hg_bignum hg_bignum_multiply(struct hg_bignum a, struct hg_bignum b, struct hg_arena *arena)
{
    uint32_t *product = HG_NEW(arena, uint32_t, a.count + b.count);
    for (size_t i = 0; product && i < a.count; i++) {
        uint64_t carry = 0;
        for (size_t j = 0; j <= b.count; j++) {
            carry += product[i + j] + (uint64_t)a.limbs[i] * limb(b, j);
            product[i + j] = (uint32_t)(carry % BASE);
            carry /= BASE;
        }
    }
    return trimmed(product, a.count + b.count);
}

/* One limb of a long division: takes the divisor out of `window` as often as it goes, and says how often. */
static uint32_t divide_window(uint32_t *window, struct hg_bignum divisor)
{
    const size_t top = divisor.count - 1;
    const double leading = divisor.limbs[top] + (top ? divisor.limbs[top - 1] / (double)BASE : 0);
    const double have = window[top + 1] * (double)BASE + window[top] + (top ? window[top - 1] / (double)BASE : 0);

    /* The leading limbs give the answer to within 2. */
    const double low_guess = have / leading - 3;
    uint32_t times = low_guess > 0 ? (uint32_t)low_guess : 0;
    take_away(window, divisor.count + 1, divisor, times);
    for (; hg_bignum_compare(trimmed(window, divisor.count + 1), divisor) >= 0; times++)
        take_away(window, divisor.count + 1, divisor, 1);
    return times;
}

struct hg_bignum hg_bignum_divide(struct hg_bignum *number, struct hg_bignum divisor, struct hg_arena *arena)
{
    const size_t count = number->count;
    uint32_t *rest = HG_NEW(arena, uint32_t, count + 1);
    uint32_t *quotient = HG_NEW(arena, uint32_t, count);
    for (size_t place = 0; rest && place < count; place++)
        rest[place] = number->limbs[place];
    for (size_t end = count; rest && quotient && end >= divisor.count; end--)
        quotient[end - divisor.count] = divide_window(rest + end - divisor.count, divisor);

    *number = trimmed(quotient, count);
    return trimmed(rest, count);
}
