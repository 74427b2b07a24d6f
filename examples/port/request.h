// From JSON to the algorithms' types, with every refusal of docs/specification.md.
#ifndef REQUEST_H
#define REQUEST_H

#include <setjmp.h>

#include "algorithms.h"
#include "json.h"

// A refusal prints its reply and jumps here, so the readers below return only valid values.
extern jmp_buf after_refusal;
_Noreturn void refuse(const char *name, const char *rule);

// This one takes a value, and its name for the message.
uint64_t as_whole(const Json *value, const char *name, uint64_t least, uint64_t most);

// These take the object that holds the value.
uint64_t read_whole(const Json *object, const char *key, uint64_t least, uint64_t most);
uint64_t read_unsigned(const Json *object, const char *key);
uint64_t read_seed(const Json *object);
double read_probability(const Json *object, const char *key);
bool read_boolean(const Json *object, const char *key);
bool read_switch(const Json *object, const char *key, bool if_absent);
const Json *read_list(const Json *object, const char *key);
Algorithm read_algorithm(const Json *object);
Parameters read_parameters(const Json *object);
const Instance *read_instance(const Json *object);
Gene *read_chromosome(const Instance *instance, const Json *object, const char *key);
Population read_population(const Instance *instance, const Json *object);

#endif
