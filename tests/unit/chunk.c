/* Chunks: their checksum, fields, layouts and packing. */
#include "support.h"

#include "stream/pack.h"

#include <zlib.h>

START_TEST(the_checksum_is_crc_32_of_tag_size_and_payload)
{
    /* From Python: zlib.crc32(b"TEST" + struct.pack("<Q", 9) + b"123456789"), and the same for an empty DONE. */
    const struct hg_chunk digits = hg_chunk_make("TEST", "123456789", 9);
    const struct hg_chunk empty = hg_chunk_make("DONE", NULL, 0);
    ck_assert_uint_eq(hg_chunk_crc(&digits), 0xdc5bed84);
    ck_assert_uint_eq(hg_chunk_crc(&empty), 0x1976d692);
}

static struct hg_bytes one_field(void)
{
    static const uint16_t values[] = {1, 2, 3, 4, 5, 0x1234};
    struct hg_bytes payload = {0};
    hg_field_append(&test_arena, &payload, &(struct hg_field){"pairs", HG_U16, 2, 3, values});
    return payload;
}

START_TEST(a_field_is_a_header_and_padded_rows)
{
    static const char expected[] = "pairs\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0" /* name */
                                   "H\0\2\0"                             /* type, reserved, columns */
                                   "\3\0\0\0\0\0\0\0"                    /* rows */
                                   "\1\0\2\0\3\0\4\0\5\0\x34\x12"        /* values */
                                   "\0\0\0\0";                           /* padding */
    const struct hg_bytes payload = one_field();
    ck_assert_uint_eq(payload.count, 48);
    ck_assert_mem_eq(payload.items, expected, 48);
}

START_TEST(a_field_is_found_by_name_and_used_in_place)
{
    struct hg_bytes payload = one_field();
    hg_field_append(&test_arena, &payload, &(struct hg_field){"level", HG_F32, 1, 1, &(float){2.5F}});
    const struct hg_chunk chunk = hg_chunk_make("TEST", payload.items, payload.count);

    struct hg_field field;
    ck_assert(hg_chunk_has_fields(&chunk));
    ck_assert(hg_field_find(&chunk, "level", &field));
    ck_assert(field.data == payload.items + 48 + 32);
    ck_assert_double_eq(hg_field_number(&field, 0), 2.5);
    ck_assert(!hg_field_find(&chunk, "lev", &field));
}

START_TEST(a_malformed_field_is_not_read)
{
    /* No name, a name with no end, an unknown type, text in columns, no columns, too many rows, and 2^63 more. */
    static const uint8_t damage[][2] = {{0, 0}, {19, 'x'}, {20, 'Z'}, {20, 's'}, {22, 0}, {24, 5}, {31, 0x80}};
    for (size_t i = 0; i < HG_COUNT(damage); i++) {
        const struct hg_bytes payload = one_field();
        payload.items[damage[i][0]] = damage[i][1];
        const struct hg_chunk chunk = hg_chunk_make("TEST", payload.items, payload.count);
        ck_assert_msg(!hg_chunk_has_fields(&chunk), "damage at byte %d passes", damage[i][0]);
    }
    for (size_t size = 1; size < 48; size++) {
        const struct hg_chunk cut = hg_chunk_make("TEST", one_field().items, size);
        ck_assert(!hg_chunk_has_fields(&cut));
    }
}

struct record {
    const char *name;
    double place[2];
    size_t count;
    const uint32_t *numbers;
    const uint8_t *marks;
};

#define HG_RECORD struct record
static const struct hg_layout row_layout =
    HG_LAYOUT("ROWS", "rows", "rowmaker", HG_VALUE("name", HG_TEXT, 1, name), HG_VALUE("place", HG_F64, 2, place));
static const struct hg_layout array_layout =
    HG_LAYOUT("ARRS", "arrays", "arraymaker", HG_ARRAY("numbers", HG_U32, 1, numbers, count),
              HG_ARRAY("marks", HG_U8, 1, marks, count));
#undef HG_RECORD

static const uint32_t numbers[] = {7, 8, 9};
static const uint8_t marks[] = {1, 0, 1};

START_TEST(rows_come_back_from_a_layout)
{
    const struct record records[] = {
        {.name = "pine", .place = {1, 2}}, {.name = ""}, {.name = "plum", .place = {5, 6}}};
    const struct hg_chunk chunk = hg_layout_write(&row_layout, records, 3, &test_arena);

    size_t count = 0;
    const struct record *read = hg_layout_read_rows(&row_layout, &chunk, &test_arena, &count, &test_error);
    ASSERT_OK(read != NULL);
    ck_assert_uint_eq(count, 3);
    for (size_t i = 0; i < HG_COUNT(records); i++) {
        ck_assert_str_eq(read[i].name, records[i].name);
        ASSERT_NEAR(read[i].place[0], records[i].place[0], 1e-12);
        ASSERT_NEAR(read[i].place[1], records[i].place[1], 1e-12);
    }
}

START_TEST(arrays_come_back_from_a_layout)
{
    const struct record record = {.count = 3, .numbers = numbers, .marks = marks};
    const struct hg_chunk chunk = hg_layout_write(&array_layout, &record, 1, &test_arena);

    struct record read = {0};
    ASSERT_OK(hg_layout_read(&array_layout, &chunk, &read, &test_error));
    ck_assert_uint_eq(read.count, 3);
    ck_assert_mem_eq(read.numbers, numbers, sizeof numbers);
    ck_assert_mem_eq(read.marks, marks, sizeof marks);
}

/* Reads a chunk with a field that the layout does not know, then this one, then three numbers. */
static bool read_with(struct hg_field field)
{
    struct hg_bytes payload = one_field();
    hg_field_append(&test_arena, &payload, &field);
    hg_field_append(&test_arena, &payload, &(struct hg_field){"numbers", HG_U32, 1, 3, numbers});
    const struct hg_chunk chunk = hg_chunk_make("ARRS", payload.items, payload.count);
    return hg_layout_read(&array_layout, &chunk, &(struct record){0}, &test_error);
}

START_TEST(a_layout_checks_its_own_fields_and_ignores_others)
{
    ASSERT_OK(read_with((struct hg_field){"marks", HG_U8, 1, 3, marks}));
    ASSERT_REFUSED(read_with((struct hg_field){"other", HG_U8, 1, 3, marks}), "arraymaker");
    ASSERT_REFUSED(read_with((struct hg_field){"marks", HG_U32, 1, 3, numbers}), "no field 'marks'");
    ASSERT_REFUSED(read_with((struct hg_field){"marks", HG_U8, 3, 1, marks}), "no field 'marks'");
    ASSERT_REFUSED(read_with((struct hg_field){"marks", HG_U8, 1, 2, marks}), "2 rows where 3");
}

static struct hg_chunk counting_chunk(size_t size)
{
    uint8_t *data = HG_NEW(&test_arena, uint8_t, size);
    for (size_t i = 0; i < size; i++)
        data[i] = (uint8_t)(i % 251);
    return hg_chunk_make("TEST", data, size);
}

START_TEST(a_packed_chunk_is_plain_zlib_and_unpacks)
{
    /* Megabytes, so that unpacking takes several steps. */
    const struct hg_chunk chunk = counting_chunk(2500000);
    struct hg_chunk packed;
    ASSERT_OK(hg_chunk_pack(&chunk, &test_arena, &packed, &test_error));
    ck_assert_str_eq(packed.tag, "PACK");
    ck_assert_uint_lt(packed.size, chunk.size / 10);
    ck_assert_mem_eq(packed.data, "TEST\0\0\0\0\xa0\x25\x26\0\0\0\0\0", 16); /* 2500000 is 0x2625a0 */

    uLongf size = chunk.size;
    uint8_t *inflated = HG_NEW(&test_arena, uint8_t, size);
    ck_assert_int_eq(uncompress(inflated, &size, packed.data + 16, packed.size - 16), Z_OK);
    ck_assert(memcmp(inflated, chunk.data, chunk.size) == 0);

    struct hg_chunk unpacked;
    ASSERT_OK(hg_chunk_unpack(&packed, &(uint64_t){0}, &test_arena, &unpacked, &test_error));
    ck_assert_str_eq(unpacked.tag, "TEST");
    ck_assert_uint_eq(unpacked.size, chunk.size);
    ck_assert(memcmp(unpacked.data, chunk.data, chunk.size) == 0);
}

/* Packs 100 bytes, and unpacks them with another stated size and without the last `lost` bytes. */
static bool unpack_altered(uint8_t stated_size, size_t lost)
{
    const struct hg_chunk chunk = counting_chunk(100);
    struct hg_chunk packed;
    ASSERT_OK(hg_chunk_pack(&chunk, &test_arena, &packed, &test_error));

    uint8_t *bytes = hg_arena_copy(&test_arena, packed.data, packed.size);
    bytes[offsetof(struct hg_packed_header, size)] = stated_size;
    packed = hg_chunk_make("PACK", bytes, packed.size - lost);
    return hg_chunk_unpack(&packed, &(uint64_t){0}, &test_arena, &(struct hg_chunk){0}, &test_error);
}

START_TEST(a_packed_chunk_must_unpack_to_its_stated_size)
{
    ASSERT_OK(unpack_altered(100, 0));
    ASSERT_REFUSED(unpack_altered(99, 0), "stated size");
    ASSERT_REFUSED(unpack_altered(101, 0), "stated size");
    ASSERT_REFUSED(unpack_altered(100, 1), "stated size");
}

Suite *chunk_suite(void)
{
    return SUITE("chunk", the_checksum_is_crc_32_of_tag_size_and_payload, a_field_is_a_header_and_padded_rows,
                 a_field_is_found_by_name_and_used_in_place, a_malformed_field_is_not_read,
                 rows_come_back_from_a_layout, arrays_come_back_from_a_layout,
                 a_layout_checks_its_own_fields_and_ignores_others, a_packed_chunk_is_plain_zlib_and_unpacks,
                 a_packed_chunk_must_unpack_to_its_stated_size);
}
