# Puts a whole manual page together, in Markdown:
#
#     awk -v page=NAME -f page.awk parts.md [TOOL.tsv] TEXT.md
#
# The text's title is the page's purpose. A line "@PART" stands for that section of parts.md, and "@example" for the
# example of --help. A tool's synopsis, summary and options come from its table, which libcommon/pipeline/command/help.c prints.
# @docdir@ and @pkgdatadir@ are taken from the environment.

BEGIN {
    FS = "\t"
    EXAMPLE_COLUMNS = 66
    LARGEST_SHOWN_LIMIT = 1e8
}

function escaped(text)
{
    gsub(/[][\\`*<]/, "\\\\&", text)
    return text
}

function with_folder(text, name,    at)
{
    at = index(text, "@" name "@")
    return at ? substr(text, 1, at - 1) ENVIRON[name] substr(text, at + length(name) + 2) : text
}

# A line breaks only after a |, where a shell reads on.
function example_block(command,    stages, count, line, block, i)
{
    count = split(command, stages, / \| /)
    for (i = 1; i <= count; i++) {
        if (i > 1 && length(line stages[i]) + 2 > EXAMPLE_COLUMNS) {
            block = block "    " line "\n"
            line = "   "
        }
        line = line (i > 1 ? " " : "") stages[i] (i < count ? " |" : "")
    }
    return block "    " line "\n"
}

function option_entry(name, letter, placeholder, choices, preset, per_object, least, most, help,    term, text)
{
    term = (letter != "" ? "`-" letter "`, " : "") "`--" name "`"
    if (placeholder != "")
        term = term " *" placeholder "*"
    else if (preset != "")
        term = term ", `--no-" name "`"

    text = escaped(toupper(substr(help, 1, 1)) substr(help, 2)) "."
    if (help ~ /^(auto|w_b|none)/) # names, which keep their case
        text = escaped(help) "."
    gsub(/, /, "`, `", choices)
    if (choices != "")
        text = text (placeholder == "LIST" ? " Any of `" : " One of `") choices "`" \
               (placeholder ~ /PNG/ ? "; or a PNG file." : ".")
    if (least < most && most < LARGEST_SHOWN_LIMIT && placeholder !~ /LENGTH|\|WxH/)
        text = text " From " least " to " most "."
    if (preset != "")
        text = text (placeholder != "" ? " The default is `" preset "`." : " It is on by default.")
    return term (per_object ? " \\*" : "") "\n: " text "\n\n"
}

function put(text)
{
    print with_folder(with_folder(text, "docdir"), "pkgdatadir")
}

FILENAME == ARGV[1] {
    if (/^## /)
        part = substr($0, 4)
    else
        parts[part] = parts[part] $0 "\n"
    next
}

FILENAME ~ /\.tsv$/ && $1 == "program" {
    is_tool = 1
    owner = $2
    operands = $3
    gsub(/[A-Z]+/, "*&*", operands)
    sub(/-o/, "`-o`", operands)
    summary = escaped($4)
    parts["example"] = example_block($5)
    next
}

FILENAME ~ /\.tsv$/ && $1 == "topic" {
    parts["topics"] = parts["topics"] "`" $2 "`\n: " escaped(toupper(substr($3, 1, 1)) substr($3, 2)) ".\n\n"
    next
}

FILENAME ~ /\.tsv$/ {
    if ($2 != owner)
        options = options "### Options of " $2 "\n\n"
    owner = $2
    options = options option_entry($3, $4, $5, $6, $7, $8 + 0, $9 + 0, $10 + 0, $11)
    has_per_object += $8
    next
}

FNR == 1 {
    put("## Name\n\n" page " \\- " tolower(substr($0, 3, 1)) substr($0, 4) "\n")
    if (is_tool)
        put("## Synopsis\n\n`" page "` \\[*options*\\] " operands "\n")
    put("## Description\n\n" summary)
    next
}

is_tool && $0 == "## Examples" {
    put("## Options\n" parts["options"] (has_per_object ? parts["per-object"] : "") parts["answers"] options)
    put($0 "\n" parts["examples"])
    is_before_status = 1
    next
}

is_before_status && /^## / {
    put("## Exit status\n" parts["status"])
    is_before_status = 0
}

/^@[a-z-]+$/ {
    part = substr($0, 2)
    if (!(part in parts)) {
        print FILENAME ":" FNR ": there is no part called " part | "cat >&2"
        exit 1
    }
    put(parts[part])
    next
}

{
    put($0)
}

END {
    if (!is_tool)
        put("\n## See also\n" parts["format-see-also"])
}
