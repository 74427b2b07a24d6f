// As much of JSON as the protocol needs: its strings have no escapes.
#ifndef JSON_H
#define JSON_H

#include <stdbool.h>
#include <stddef.h>

// A word is a number, true, false or null. It stays text, since a double would lose digits.
typedef enum { JSON_WORD, JSON_STRING, JSON_LIST, JSON_OBJECT } JsonKind;

typedef struct Json {
    JsonKind kind;
    const char *text;   // of a word or a string
    size_t count;       // of the entries of a list or an object
    struct Json *first; // of those entries
    struct Json *next;  // the entry after this one
    const char *key;    // of this entry, in an object
} Json;

// Gives NULL unless the text is one value.
const Json *json_parse(const char *text);

// These take NULL for a value that is absent, and json_get gives it.
const Json *json_get(const Json *object, const char *key);
bool json_has_kind(const Json *value, JsonKind kind);
bool json_is_word(const Json *value, const char *word);
bool json_is_string(const Json *value, const char *string);

#endif
