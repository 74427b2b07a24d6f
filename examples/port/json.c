#include "json.h"

#include <string.h>

#include "memory.h"

#define SPACE " \t\r\n"

enum { DEEPEST = 64 }; // far beyond any request, and far short of the end of the stack

static bool accept(const char **cursor, char mark) {
    *cursor += strspn(*cursor, SPACE);
    if (**cursor != mark) return false;
    ++*cursor;
    return true;
}

static const char *take_until(const char **cursor, const char *marks) {
    size_t length = strcspn(*cursor, marks);
    char *text = memcpy(allocate(length + 1, 1), *cursor, length);
    *cursor += length;
    return text;
}

static Json *parse_value(const char **cursor, int depth);

static bool parse_entries(const char **cursor, int depth, Json *parent, char closer) {
    if (accept(cursor, closer)) return true;
    Json **link = &parent->first;
    do {
        const Json *key = NULL;
        if (parent->kind == JSON_OBJECT) {
            key = parse_value(cursor, depth + 1);
            if (!json_has_kind(key, JSON_STRING) || !accept(cursor, ':')) return false;
        }
        Json *entry = parse_value(cursor, depth + 1);
        if (!entry) return false;
        entry->key = key ? key->text : NULL;
        *link = entry;
        link = &entry->next;
        parent->count++;
    } while (accept(cursor, ','));
    return accept(cursor, closer);
}

static Json *parse_value(const char **cursor, int depth) {
    if (depth > DEEPEST) return NULL;
    Json *value = allocate(1, sizeof *value);
    if (accept(cursor, '{')) {
        value->kind = JSON_OBJECT;
        return parse_entries(cursor, depth, value, '}') ? value : NULL;
    }
    if (accept(cursor, '[')) {
        value->kind = JSON_LIST;
        return parse_entries(cursor, depth, value, ']') ? value : NULL;
    }
    if (accept(cursor, '"')) {
        value->kind = JSON_STRING;
        value->text = take_until(cursor, "\"");
        return accept(cursor, '"') ? value : NULL;
    }
    value->kind = JSON_WORD;
    value->text = take_until(cursor, SPACE ",:[]{}\"");
    return *value->text ? value : NULL;
}

const Json *json_parse(const char *text) {
    const Json *value = parse_value(&text, 0);
    return accept(&text, '\0') ? value : NULL;
}

const Json *json_get(const Json *object, const char *key) {
    if (!json_has_kind(object, JSON_OBJECT)) return NULL;
    const Json *entry = object->first;
    while (entry && strcmp(entry->key, key) != 0) entry = entry->next;
    return entry;
}

bool json_has_kind(const Json *value, JsonKind kind) {
    return value && value->kind == kind;
}

bool json_is_word(const Json *value, const char *word) {
    return json_has_kind(value, JSON_WORD) && strcmp(value->text, word) == 0;
}

bool json_is_string(const Json *value, const char *string) {
    return json_has_kind(value, JSON_STRING) && strcmp(value->text, string) == 0;
}
