#!/bin/sh
# Prints the C file that holds the given GLSL files. They go in as numbers, since C promises only short strings.
set -eu

echo '#include "gl/sources.h"'
echo 'const struct hg_gl_source hg_gl_sources[] = {'
for file; do
    bytes=$(od -A n -v -t u1 "$file")
    printf '{"%s", (const char *)(const unsigned char[]){\n' "$(basename "$file" .glsl)"
    echo "$bytes" | sed 's/[0-9][0-9]*/&,/g'
    echo '0}},'
done
echo '{0}};'
