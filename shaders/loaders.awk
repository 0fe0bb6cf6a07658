# Reads records.glsl, and prints a GLSL function for each record that loads it from an array on the device.
# A record that has a uint32_t lies in a texture of integers. The compiler drops the fetches that a shader does not use.
BEGIN {
    width["float"] = width["uint32_t"] = 1
    width["vec2s"] = 2
    width["vec3s"] = 3
    width["hg_gl_row"] = 4
}

function fail(cause) {
    printf "%s:%d: %s\n", FILENAME, FNR, cause >"/dev/stderr"
    exit 1
}

function add(type, member) {
    if (offset % 4 + width[type] > 4)
        fail(member " crosses from one row to the next")
    count++
    members[count] = member
    is_float[count] = type != "uint32_t"
    rows[count] = int(offset / 4)
    lanes[count] = substr("xyzw", offset % 4 + 1, width[type])
    has_integers = has_integers || !is_float[count]
    offset += width[type]
}

function print_loader(    name, i, value) {
    if (offset % 4)
        fail(record " does not end with a row; add an unused member")
    name = record
    gsub(/^hg_|_record$/, "", name)
    printf "%s load_%s(%s array, int index)\n{\n    %s record;\n", record, name,
        has_integers ? "usampler2D" : "sampler2D", record
    for (i = 1; i <= count; i++) {
        value = sprintf("ITEM(array, %d * index + %d).%s", offset / 4, rows[i], lanes[i])
        printf "    record.%s = %s;\n", members[i], has_integers && is_float[i] ? "uintBitsToFloat(" value ")" : value
    }
    print "    return record;\n}"
}

$1 == "struct" {
    record = $2
    count = offset = has_integers = 0
    next
}

$1 == "};" {
    print_loader()
    record = ""
}

record != "" {
    if (!($1 in width) || $2 !~ /^[a-z_0-9]+(\[[0-9]+\])?;$/)
        fail("this is not one member, of a type that loaders.awk knows")
    if (split($2, words, /[][;]/) == 2)
        add($1, words[1])
    for (item = 0; item < words[2] + 0; item++)
        add($1, words[1] "[" item "]")
}
