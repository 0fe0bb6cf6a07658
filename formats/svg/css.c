#include "formats/svg/css.h"

#include <string.h>

enum { ID_WEIGHT = 1 << 20, CLASS_WEIGHT = 1 << 10, MOST_COMPOUNDS = 8 };

static const char *const property_names[HG_CSS_PROPERTY_COUNT] = {
    "stroke", "color", "stroke-opacity", "stroke-width", "visibility", "opacity", "display"};

/* Some letters within a longer text. */
struct css_span {
    const char *start;
    size_t length;
};

struct declarations {
    struct hg_css_style plain, important;
};

struct hg_css_rule {
    struct css_span compounds[MOST_COMPOUNDS]; /* as "g", ">" and "line.fold" */
    size_t compound_count;
    size_t specificity, order;
    struct declarations declarations;
};

static struct css_span trim(const char *start, const char *end)
{
    while (start < end && hg_is_space(*start))
        start++;
    while (start < end && hg_is_space(end[-1]))
        end--;
    return (struct css_span){start, (size_t)(end - start)};
}

static bool spells(struct css_span span, const char *word)
{
    return word && strlen(word) == span.length && memcmp(span.start, word, span.length) == 0;
}

/* The first of some letters, or the end. */
static const char *find(const char *start, const char *end, const char *letters)
{
    while (start < end && !strchr(letters, *start))
        start++;
    return start;
}

static const char *copy_trimmed(const char *start, const char *end, struct hg_arena *arena)
{
    const struct css_span span = trim(start, end);
    return span.start[span.length] ? hg_arena_text(arena, span.start, span.length) : span.start;
}

static bool read_declarations(const char *start, const char *end, struct declarations *into, struct hg_arena *arena)
{
    bool any = false;
    for (const char *stop; start < end; start = stop + 1) {
        stop = find(start, end, ";");
        const char *colon = find(start, stop, ":");
        const char *mark = find(colon, stop, "!");
        const struct css_span name = trim(start, colon);
        for (int k = 0; colon < stop && k < HG_CSS_PROPERTY_COUNT; k++)
            if (strlen(property_names[k]) == name.length && !strncasecmp(name.start, property_names[k], name.length)) {
                (mark < stop ? &into->important : &into->plain)->values[k] = copy_trimmed(colon + 1, mark, arena);
                any = true;
            }
    }
    return any;
}

static void add_rule(struct hg_css *css, struct css_span selector, const struct declarations *declarations)
{
    struct hg_css_rule rule = {.order = css->rules.count, .declarations = *declarations};
    const char *end = selector.start + selector.length;
    for (const char *start = selector.start; start < end;) {
        const char *stop = *start == '>' ? start + 1 : find(start, end, " \t\n>");
        if (rule.compound_count == MOST_COMPOUNDS)
            return;
        rule.compounds[rule.compound_count++] = (struct css_span){start, (size_t)(stop - start)};
        rule.specificity += !strchr(".#*>", *start);
        for (; start < stop; start++)
            rule.specificity += *start == '#' ? ID_WEIGHT : *start == '.' ? CLASS_WEIGHT : 0;
        start = trim(stop, end).start;
    }
    if (rule.compound_count)
        HG_PUSH(css->arena, &css->rules, rule);
}

static void blank_comments(char *text)
{
    for (char *start = text; (start = strstr(start, "/*"));) {
        const char *end = strstr(start + 2, "*/");
        memset(start, ' ', end ? (size_t)(end + 2 - start) : strlen(start));
    }
}

/* The brace that closes a block, or the end of the text. */
static const char *block_end(const char *brace)
{
    for (size_t depth = 0; *brace; brace++) {
        depth += *brace == '{';
        if (*brace == '}' && --depth == 0)
            break;
    }
    return brace;
}

static void read_sheet(struct hg_css *css, const char *text)
{
    while (*(text = hg_skip_space(text))) {
        const char *brace = text + strcspn(text, *text == '@' ? "{;" : "{");
        const char *end = *brace == '{' ? block_end(brace) : brace;
        struct declarations declarations = {0};
        if (*text != '@' && *brace && read_declarations(brace + 1, end, &declarations, css->arena))
            for (const char *start = text; start < brace; start = find(start, brace, ",") + 1)
                add_rule(css, trim(start, find(start, brace, ",")), &declarations);
        text = *end ? end + 1 : end;
    }
}

static int compare_rules(const void *left, const void *right)
{
    const struct hg_css_rule *a = left;
    const struct hg_css_rule *b = right;
    return a->specificity != b->specificity ? HG_COMPARE(a->specificity, b->specificity)
                                            : HG_COMPARE(a->order, b->order);
}

struct hg_css hg_css_read(const struct hg_xml *xml, struct hg_arena *arena)
{
    struct hg_css css = {.arena = arena};
    for (size_t i = 0; i < xml->count; i++) {
        const char *text = xml->items[i]->text;
        char *sheet = hg_xml_is(xml->items[i], "style") ? hg_arena_copy(arena, text, strlen(text) + 1) : NULL;
        if (sheet) {
            blank_comments(sheet);
            read_sheet(&css, sheet);
        }
    }
    hg_sort(css.rules.items, css.rules.count, sizeof *css.rules.items, compare_rules);
    return css;
}

static bool has_class(const struct hg_xml_element *element, struct css_span name)
{
    const char *list = hg_xml_attribute(element, "class");
    for (size_t length = 0; list && *(list = hg_skip_space(list)); list += length) {
        length = strcspn(list, " \t\n");
        if (length == name.length && memcmp(list, name.start, length) == 0)
            return true;
    }
    return false;
}

static bool matches_compound(const struct hg_xml_element *element, struct css_span compound)
{
    const char *end = compound.start + compound.length;
    bool matches = true;
    for (const char *start = compound.start, *stop; matches && start < end; start = stop) {
        stop = find(start + 1, end, ".#");
        const struct css_span name = {start + 1, (size_t)(stop - start - 1)};
        if (*start == '.')
            matches = has_class(element, name);
        else if (*start == '#')
            matches = spells(name, hg_xml_attribute(element, "id"));
        else
            matches = (*start == '*' && name.length == 0) || spells(trim(start, stop), element->name);
    }
    return matches;
}

/* From the element upward, taking the nearest ancestor that fits. */
static bool matches_rule(const struct hg_xml_element *element, const struct hg_css_rule *rule)
{
    bool is_next = true;
    for (size_t i = rule->compound_count; i-- > 0;) {
        if (*rule->compounds[i].start == '>') {
            is_next = true;
            continue;
        }
        while (element && !matches_compound(element, rule->compounds[i]))
            element = is_next ? NULL : element->parent;
        if (!element)
            return false;
        element = element->parent;
        is_next = false;
    }
    return true;
}

static void override(struct hg_css_style *style, const struct hg_css_style *with)
{
    for (int k = 0; k < HG_CSS_PROPERTY_COUNT; k++)
        style->values[k] = with->values[k] ? with->values[k] : style->values[k];
}

struct hg_css_style hg_css_cascade(const struct hg_css *css, const struct hg_xml_element *element,
                                   const struct hg_css_style *parent)
{
    struct declarations own = {0};
    for (int k = 0; k < HG_CSS_PROPERTY_COUNT; k++) {
        const char *value = hg_xml_attribute(element, property_names[k]);
        own.plain.values[k] = value ? copy_trimmed(value, value + strlen(value), css->arena) : NULL;
    }
    for (size_t i = 0; i < css->rules.count; i++)
        if (matches_rule(element, &css->rules.items[i])) {
            override(&own.plain, &css->rules.items[i].declarations.plain);
            override(&own.important, &css->rules.items[i].declarations.important);
        }
    const char *inline_style = hg_xml_attribute(element, "style");
    if (inline_style)
        read_declarations(inline_style, inline_style + strlen(inline_style), &own, css->arena);
    override(&own.plain, &own.important);

    for (int k = 0; k < HG_CSS_PROPERTY_COUNT; k++) {
        const char *value = own.plain.values[k];
        if (!value || !*value || strcasecmp(value, "inherit") == 0)
            own.plain.values[k] = k < HG_CSS_OPACITY ? parent->values[k] : NULL;
    }
    return own.plain;
}
