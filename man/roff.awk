# Turns the Markdown that hanga's pages are written in into man(7). Run it in the C locale, with the variables
# page, section, version and date.
#
# It knows headings, paragraphs, lists, tables, code, links, and a term followed by ": its definition".

BEGIN {
    LINE_BYTES = 78
    for (i = 128; i < 256; i++)
        byte_value[sprintf("%c", i)] = i
    split("⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹", digits, " ")
    for (i = 1; i <= 10; i++)
        superscript[digits[i]] = i - 1
    superscript["⁻"] = "\\-"
    special["\\"] = "\\e"
    split("- \\- ' \\(aq ` \\(ga \" \\(dq ^ \\(ha ~ \\(ti", pairs, " ")
    for (i = 1; i in pairs; i += 2)
        typed[pairs[i]] = pairs[i + 1]
    manual_of["stream.md"] = "hanga-stream(5)"
    manual_of["scenes.md"] = "hanga-scene(5)"

    printf ".TH %s %d %s \"hanga %s\" \"hanga manual\"\n.nh\n.ad l\n", toupper(page), section, date, version
}

function code_point(character,    size, value, i)
{
    size = length(character)
    value = byte_value[substr(character, 1, 1)] % 2 ^ (7 - size)
    for (i = 2; i <= size; i++)
        value = value * 64 + byte_value[substr(character, i, 1)] % 64
    return value
}

# Text as it stands. In what is to be typed, signs must stay ASCII.
function literal(text, is_typed,    out, size, lead, character, was_raised)
{
    for (; text != ""; text = substr(text, size + 1)) {
        lead = substr(text, 1, 1)
        size = lead in byte_value ? 2 + (byte_value[lead] >= 224) + (byte_value[lead] >= 240) : 1
        character = substr(text, 1, size)
        if (character in superscript)
            out = out (was_raised ? "" : typed["^"]) superscript[character]
        else if (size > 1)
            out = out sprintf("\\[u%04X]", code_point(character))
        else if (character in special)
            out = out special[character]
        else
            out = out (is_typed && character in typed ? typed[character] : character)
        was_raised = character in superscript
    }
    return out
}

function in_font(font, text)
{
    return "\\f" font text "\\fR"
}

# A reader of the manual needs a page's name, or a path from the folder of hanga's documents.
function link(markup,    label, target)
{
    label = substr(markup, 2, index(markup, "](") - 2)
    target = substr(markup, length(label) + 4)
    sub(/(#.*)?\)$/, "", target)
    if (target == "")
        return inline(label)

    if (target in manual_of)
        target = inline(manual_of[target])
    else
        target = in_font("I", literal(sub(/^\.\.\//, "", target) || target ~ /:/ ? target : "docs/" target, 1))
    return label ~ /^[^ ]*[.\/][^ ]*$/ ? target : inline(label) " (" target ")"
}

function inline(text,    out, piece)
{
    while (text != "") {
        match(text, /^(\\.|`[^`]+`|\*\*[^*]+\*\*|\*[^* ][^*]*\*|\[[^]]+\]\([^)]+\)|<\/?sub>)/) ||
            match(text, /^([a-z][a-z0-9-]*\([157]\)|--[a-z-]+|[^][\\`*< (-]+|.)/)
        piece = substr(text, 1, RLENGTH)
        text = substr(text, RLENGTH + 1)
        out = out marked_up(piece, length(piece))
    }
    return out
}

function marked_up(piece, size)
{
    if (size == 1)
        return literal(piece)
    if (piece ~ /^\\/)
        return literal(substr(piece, 2), 1)
    if (piece ~ /^`/)
        return in_font("B", literal(substr(piece, 2, size - 2), 1))
    if (piece ~ /^\*\*/)
        return in_font("B", literal(substr(piece, 3, size - 4)))
    if (piece ~ /^\*/)
        return in_font("I", literal(substr(piece, 2, size - 2)))
    if (piece ~ /^\[/)
        return link(piece)
    if (piece ~ /^</)
        return piece == "<sub>" ? "_" : ""
    if (piece ~ /^--/)
        return in_font("B", literal(piece, 1))
    if (piece ~ /\([157]\)$/)
        return in_font("B", literal(substr(piece, 1, size - 3), 1)) substr(piece, size - 2)
    return literal(piece)
}

function put_line(line)
{
    print (line ~ /^[.']/ ? "\\&" : "") line
}

# Each sentence starts a line, which is how roff knows it.
function put_text(text,    words, count, line, i)
{
    count = split(inline(text), words, " ")
    for (i = 1; i <= count; i++) {
        line = line (line == "" ? "" : " ") words[i]
        if (i == count || line ~ /[.?]$/ || length(line words[i + 1]) >= LINE_BYTES) {
            put_line(line)
            line = ""
        }
    }
}

# A heading has already started a paragraph.
function start_block(request)
{
    if (request != ".PP" || !follows_heading)
        print request
    follows_heading = 0
}

function put_definition(term, text)
{
    start_block(".TP 4")
    put_line(inline(term))
    put_text(text)
}

function end_block()
{
    if (term != "") {
        put_definition(term, gathered)
    } else if (gathered != "") {
        start_block(opening != "" ? opening : ".PP")
        put_text(gathered)
    }
    if (in_code)
        print ".EE\n.RE"
    term = gathered = opening = ""
    in_code = column_count = 0
}

function put_code(line)
{
    if (!in_code) {
        start_block(".PP")
        print ".RS 4\n.EX"
    }
    in_code = 1
    put_line(literal(line, 1))
}

function split_row(row, cells)
{
    gsub(/\\\|/, "\001", row)
    gsub(/^\| *| *\|$/, "", row)
    gsub(/ *\| */, "\t", row)
    gsub(/\001/, "|", row)
    return split(row, cells, "\t")
}

# A terminal is too narrow for most tables, so a row becomes a definition. An empty first cell repeats the one above.
function put_row(row,    cells, last, has_meaning, facts, i)
{
    split_row(row, cells)
    row_name = cells[1] != "" ? cells[1] : (heads[2] == "field" ? row_name : "then")
    has_meaning = column_count == 2 || heads[column_count] ~ /^(meaning|content)$/
    last = column_count - has_meaning
    for (i = heads[2] == "field" ? 3 : 2; i <= last; i++)
        if (cells[i] != "")
            facts = facts (facts == "" ? "" : "; ") heads[i] ": " cells[i]

    put_definition((heads[1] ~ /^offset/ && cells[1] != "" ? "at " : "") row_name \
                   (heads[2] == "field" && cells[2] != "" ? " " cells[2] : ""), facts)
    if (has_meaning && facts != "" && cells[column_count] != "")
        print ".br"
    if (has_meaning)
        put_text(cells[column_count])
}

/^```/ {
    end_block()
    in_fence = !in_fence
    next
}

in_fence || (/^    / && gathered == "") {
    put_code(in_fence ? $0 : substr($0, 5))
    next
}

/^$/ || /^!\[/ {
    end_block()
    next
}

/^##+ / {
    end_block()
    title = substr($0, length($1) + 2)
    gsub(/`/, "", title)
    print ($1 == "##" ? ".SH " literal(toupper(title)) : ".SS " literal(title))
    follows_heading = 1
    next
}

/^\|/ {
    if (!column_count) {
        end_block()
        column_count = split_row($0, heads)
    } else if (!/^\| *---/) {
        put_row($0)
    }
    next
}

/^: / {
    term = gathered
    gathered = substr($0, 3)
    next
}

/^(-|[0-9]+\.) / {
    end_block()
    opening = $1 == "-" ? ".IP \\(bu 2" : ".IP " $1 " 4"
    $0 = substr($0, length($1) + 2)
}

{
    sub(/^ +/, "")
    gathered = gathered (gathered == "" ? "" : " ") $0
}

END {
    end_block()
}
