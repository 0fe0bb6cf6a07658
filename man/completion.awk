# Ends the completion script with the options of each tool, from the tables that libcommon/pipeline/command/help.c prints.

BEGIN {
    FS = "\t"
    print "\n# Prints a line for each option of a tool: its name, what it takes, and its choices."
    print "_hanga_options() {\n    printf '%s\\n' '--help alone' '--version alone'\n    case $1 in"
}

function kind_of(placeholder, preset)
{
    if (placeholder == "")
        return preset != "" ? "on" : "off"
    if (placeholder ~ /^(FILE|FOLDER|LIST)$/)
        return tolower(placeholder)
    return placeholder ~ /PNG/ ? "file" : "word"
}

$1 == "program" {
    printf "%s    %s) printf '%%s\\n'", (tools == "" ? "" : " ;;\n"), $2
    tools = tools " " $2
}

$1 == "option" {
    gsub(/,/, "", $6)
    takes = kind_of($5, $7) ($6 == "" ? "" : " " $6)
    printf " \\\n        '--%s %s'", $3, takes
    if ($4 != "")
        printf " '-%s %s'", $4, takes
}

END {
    print " ;;\n    esac\n}\n\ncomplete -F _hanga" tools
}
