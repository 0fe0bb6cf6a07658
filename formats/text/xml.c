#include "formats/text/xml.h"

#include "base/geometry.h"

#include <expat.h>
#include <string.h>

enum { PARSE_STEP = 1 << 28 };

/* Expat's limit for entities, in bytes or as a multiple of the document. It does not count attributes' defaults. */
enum { DEFAULTS_ALLOWANCE = 8 << 20, MOST_AMPLIFICATION = 100 };

struct growth {
    XML_Parser parser;
    struct hg_arena *arena;
    struct hg_xml *xml;
    struct hg_xml_element *open, *last_closed;
    struct hg_bytes characters; /* since the last start tag */
    int depth;
    size_t defaults_size, most_defaults_size; /* in bytes */
};

static const char *local_name(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

/* The element and its strings share one block. */
static struct hg_xml_element *copy_element(const char *name, const char **attributes, struct hg_arena *arena)
{
    size_t count = 0;
    size_t size = strlen(name) + 1;
    for (; attributes[count]; count++)
        size += strlen(attributes[count]) + 1;
    struct hg_xml_element *element =
        hg_arena_allocate(arena, 1, sizeof *element + (count + 1) * sizeof(char *) + size, true);
    if (!element)
        return NULL;

    const char **copies = (const char **)(element + 1);
    char *to = (char *)(copies + count + 1);
    *element = (struct hg_xml_element){.name = to, .attributes = copies, .text = ""};
    to = stpcpy(to, local_name(name)) + 1;
    for (size_t i = 0; i < count; i++) {
        copies[i] = to;
        to = stpcpy(to, attributes[i]) + 1;
    }
    return element;
}

/* Expat lists the attributes that an <!ATTLIST> supplies after those of the tag. */
static bool admit_defaults(struct growth *growth, const char **attributes)
{
    for (attributes += XML_GetSpecifiedAttributeCount(growth->parser); *attributes; attributes++)
        growth->defaults_size += sizeof *attributes + strlen(*attributes);
    return growth->defaults_size <= growth->most_defaults_size;
}

static void start_element(void *data, const char *name, const char **attributes)
{
    struct growth *growth = data;
    struct hg_xml_element *element = copy_element(name, attributes, growth->arena);
    HG_PUSH(growth->arena, growth->xml, element);
    if (!element || growth->arena->failed || ++growth->depth > HG_XML_DEEPEST || !admit_defaults(growth, attributes)) {
        XML_SetElementHandler(growth->parser, NULL, NULL);
        XML_StopParser(growth->parser, false);
        return;
    }

    element->line = XML_GetCurrentLineNumber(growth->parser);
    element->parent = growth->open;
    if (growth->last_closed)
        growth->last_closed->next = element;
    else if (growth->open)
        growth->open->child = element;
    growth->open = element;
    growth->last_closed = NULL;
    growth->characters.count = 0;
}

static void end_element(void *data, const char *name)
{
    (void)name;
    struct growth *growth = data;
    if (!growth->open->child && growth->characters.count)
        growth->open->text = hg_arena_text(growth->arena, (char *)growth->characters.items, growth->characters.count);
    growth->last_closed = growth->open;
    growth->open = growth->open->parent;
    growth->depth--;
}

static void add_characters(void *data, const char *characters, int count)
{
    struct growth *growth = data;
    hg_bytes_append(growth->arena, &growth->characters, characters, (size_t)count);
}

static bool parse(XML_Parser parser, const char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        const size_t step = HG_MIN(left, PARSE_STEP);
        left -= step;
        if (XML_Parse(parser, text, (int)step, left == 0) != XML_STATUS_OK)
            return false;
        text += step;
    }
    return true;
}

bool hg_xml_read(const struct hg_text *text, struct hg_arena *arena, struct hg_xml *xml, struct hg_error *error)
{
    /* Expat takes no blank lines before the declaration. */
    const char *start = text->next;
    size_t lines_before = text->line;
    while (hg_is_space(*start))
        lines_before += *start++ == '\n';

    /* The text is UTF-8 by now, whatever it declares. */
    struct growth growth = {.parser = XML_ParserCreate("UTF-8"), .arena = arena, .xml = xml};
    growth.most_defaults_size = HG_MAX((size_t)DEFAULTS_ALLOWANCE, MOST_AMPLIFICATION * strlen(start));
    *xml = (struct hg_xml){0};
    arena->failed |= !growth.parser;
    if (!hg_arena_ok(arena, error))
        return false;

    XML_SetUserData(growth.parser, &growth);
    XML_SetElementHandler(growth.parser, start_element, end_element);
    XML_SetCharacterDataHandler(growth.parser, add_characters);
    const bool ok = parse(growth.parser, start) && xml->count > 0;
    const enum XML_Error code = XML_GetErrorCode(growth.parser);
    const size_t line = lines_before + XML_GetCurrentLineNumber(growth.parser);
    XML_ParserFree(growth.parser);
    if (!hg_arena_ok(arena, error))
        return false;

    for (size_t i = 0; i < xml->count; i++)
        xml->items[i]->line += lines_before;
    if (growth.depth > HG_XML_DEEPEST)
        return hg_fail(error, "%s:%zu: elements are nested more than %d deep", text->name, line, HG_XML_DEEPEST);
    if (growth.defaults_size > growth.most_defaults_size)
        return hg_fail(error,
                       "%s:%zu: the defaults of its <!ATTLIST> add up to over the limit of %zu MiB; take them out",
                       text->name, line, growth.most_defaults_size >> 20);
    if (!ok && code == XML_ERROR_NONE)
        return hg_fail(error, "%s: is empty", text->name);
    return ok || hg_fail(error, "%s:%zu: is not valid XML: %s", text->name, line,
                         code == XML_ERROR_NO_ELEMENTS ? "it is cut short" : XML_ErrorString(code));
}

bool hg_xml_is(const struct hg_xml_element *element, const char *name)
{
    return strcmp(element->name, name) == 0;
}

/* An editor's own attributes, such as sodipodi:cx, must not pass for the plain ones. Only links have a prefix. */
const char *hg_xml_attribute(const struct hg_xml_element *element, const char *name)
{
    const bool is_link = strcmp(name, "href") == 0;
    for (const char *const *attribute = element->attributes; *attribute; attribute += 2)
        if (strcmp(is_link ? local_name(*attribute) : *attribute, name) == 0)
            return attribute[1];
    return NULL;
}
