#include "request.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "memory.h"

static const int64_t LARGEST_SUM = (INT64_C(1) << 60) - 1;
static const int64_t FORBIDDEN = -1;

jmp_buf after_refusal;

_Noreturn void refuse(const char *name, const char *rule) {
    printf("{\"error\":\"%s must be %s\"}\n", name, rule);
    longjmp(after_refusal, 1);
}

static bool is_given(const Json *value) {
    return value && !json_is_word(value, "null");
}

static bool is_digits(const Json *value, JsonKind kind) {
    return json_has_kind(value, kind) && *value->text
        && value->text[strspn(value->text, "0123456789")] == '\0';
}

static bool parse_whole(const Json *value, JsonKind kind, uint64_t *number) {
    if (!is_digits(value, kind)) return false;
    errno = 0;
    *number = strtoull(value->text, NULL, 10);
    return errno == 0;
}

uint64_t as_whole(const Json *value, const char *name, uint64_t least, uint64_t most) {
    uint64_t number;
    if (parse_whole(value, JSON_WORD, &number) && least <= number && number <= most) return number;
    char rule[80];
    snprintf(rule, sizeof rule, "a whole number from %" PRIu64 " to %" PRIu64, least, most);
    refuse(name, rule);
}

uint64_t read_whole(const Json *object, const char *key, uint64_t least, uint64_t most) {
    return as_whole(json_get(object, key), key, least, most);
}

uint64_t read_unsigned(const Json *object, const char *key) {
    return read_whole(object, key, 0, UINT64_MAX);
}

uint64_t read_seed(const Json *object) {
    uint64_t seed;
    if (parse_whole(json_get(object, "seed"), JSON_STRING, &seed)) return seed;
    refuse("seed", "a decimal string from 0 to 2^64 - 1");
}

double read_probability(const Json *object, const char *key) {
    const Json *value = json_get(object, key);
    if (json_has_kind(value, JSON_WORD)) {
        char *end;
        double probability = strtod(value->text, &end);
        if (*end == '\0' && 0 <= probability && probability <= 1) return probability;
    }
    refuse(key, "a number from 0 to 1");
}

bool read_boolean(const Json *object, const char *key) {
    if (json_is_word(json_get(object, key), "true")) return true;
    if (json_is_word(json_get(object, key), "false")) return false;
    refuse(key, "true or false");
}

bool read_switch(const Json *object, const char *key, bool if_absent) {
    return json_get(object, key) ? read_boolean(object, key) : if_absent;
}

const Json *read_list(const Json *object, const char *key) {
    const Json *list = json_get(object, key);
    if (!json_has_kind(list, JSON_LIST)) refuse(key, "a list");
    return list;
}

Algorithm read_algorithm(const Json *object) {
    static const char *const names[] = {"ga", "ga-ins", "ga-inv", "ga-swp", "ga-adp"};
    for (Algorithm algorithm = GA; algorithm <= GA_ADP; algorithm++)
        if (json_is_string(json_get(object, "algorithm"), names[algorithm])) return algorithm;
    refuse("algorithm", "ga, ga-ins, ga-inv, ga-swp or ga-adp");
}

Parameters read_parameters(const Json *object) {
    const Json *given = json_get(object, "parameters");
    Algorithm algorithm = read_algorithm(given);
    bool sets_two_opt = is_given(json_get(given, "two_opt")); // only here may a switch be null
    return (Parameters){
        .algorithm = algorithm,
        .population_size = read_whole(given, "population_size", 1, SIZE_MAX),
        .generations = read_whole(given, "generations", 0, SIZE_MAX - 1),
        .crossover_probability = read_probability(given, "crossover_probability"),
        .mutation_probability = read_probability(given, "mutation_probability"),
        .two_opt = sets_two_opt ? read_boolean(given, "two_opt") : algorithm != GA,
        .elitism = read_switch(given, "elitism", false),
    };
}

static bool is_list_of(const Json *value, size_t count) {
    return json_has_kind(value, JSON_LIST) && value->count == count;
}

// A bound that is absent or huge becomes INT64_MAX, which no sum reaches.
static int64_t read_bound(const Json *object, const char *key) {
    const Json *value = json_get(object, key);
    if (!is_given(value)) return INT64_MAX;
    if (!is_digits(value, JSON_WORD)) refuse(key, "null or a whole number from 0");
    return strtoll(value->text, NULL, 10);
}

// Fills in d(p, q) for every pair of genes, and gives B.
static int64_t read_distances(Instance *instance, const Json *rows) {
    size_t cities = instance->cities, genes = instance->genes;
    int64_t *distances = instance->distances = allocate(genes, genes * sizeof *distances);
    int64_t *arcs = allocate(cities, cities * sizeof *arcs);
    int64_t longest = 0, allowed = LARGEST_SUM / genes / genes;
    const Json *row = rows->first;
    for (size_t from = 0; from < cities; from++, row = row->next) {
        const Json *entry = row->first;
        for (size_t to = 0; to < cities; to++, entry = entry->next) {
            int64_t arc = FORBIDDEN; // so is the diagonal, which gives B from depot to depot
            if (from != to && is_given(entry)) arc = as_whole(entry, "a distance", 0, allowed);
            if (arc > longest) longest = arc;
            arcs[from * cities + to] = arc;
        }
    }
    int64_t penalty = 1 + instance->genes * longest;
    for (size_t from = 0; from < genes; from++) {
        for (size_t to = 0; to < genes; to++) {
            int64_t arc = arcs[(from < cities ? from : 0) * cities + (to < cities ? to : 0)];
            distances[from * genes + to] = arc == FORBIDDEN ? penalty : arc;
        }
    }
    release_from(arcs);
    return penalty;
}

static void read_demands(Instance *instance, const Json *given) {
    instance->demands = allocate(instance->genes, sizeof *instance->demands);
    const Json *demands = json_get(given, "demands");
    if (!is_given(demands)) {
        if (is_given(json_get(given, "capacity"))) refuse("capacity", "given with demands");
        return;
    }
    if (!is_list_of(demands, instance->cities)) refuse("demands", "one for each city");
    int64_t total = 0;
    Gene customer = 1;
    for (const Json *entry = demands->first->next; entry; entry = entry->next, customer++) {
        instance->demands[customer] = as_whole(entry, "a demand", 0, LARGEST_SUM);
        total += instance->demands[customer];
        if (total > LARGEST_SUM) refuse("the total demand", "below 2^60");
    }
}

const Instance *read_instance(const Json *object) {
    const Json *given = json_get(object, "instance");
    const Json *rows = read_list(given, "rows");
    if (rows->count < 2) refuse("rows", "at least 2");
    for (const Json *row = rows->first; row; row = row->next)
        if (!is_list_of(row, rows->count)) refuse("rows", "square");

    Instance *instance = allocate(1, sizeof *instance);
    instance->cities = rows->count;
    instance->genes = rows->count + read_whole(given, "vehicles", 1, rows->count - 1) - 1;
    int64_t penalty = read_distances(instance, rows);
    int64_t max_distance = read_bound(given, "max_distance");
    instance->limit = max_distance < penalty ? max_distance : penalty - 1;
    instance->capacity = read_bound(given, "capacity");
    read_demands(instance, given);
    return instance;
}

static Gene *as_chromosome(const Instance *instance, const Json *list) {
    if (!is_list_of(list, instance->genes)) refuse("a chromosome", "a list of all the genes");
    Gene *chromosome = new_chromosome(instance);
    bool *seen = allocate(instance->genes, sizeof *seen);
    int place = 0;
    for (const Json *entry = list->first; entry; entry = entry->next) {
        Gene gene = as_whole(entry, "a gene", 0, instance->genes - 1);
        if (seen[gene]) refuse("a chromosome's genes", "all different");
        seen[gene] = true;
        chromosome[place++] = gene;
    }
    if (chromosome[0] != 0) refuse("a chromosome's first gene", "0");
    release_from(seen);
    return chromosome;
}

Gene *read_chromosome(const Instance *instance, const Json *object, const char *key) {
    return as_chromosome(instance, json_get(object, key));
}

Population read_population(const Instance *instance, const Json *object) {
    const Json *list = read_list(object, "population");
    if (list->count == 0) refuse("population", "at least one chromosome");
    Population population = {0, allocate(list->count, sizeof(Gene *))};
    for (const Json *entry = list->first; entry; entry = entry->next)
        population.slots[population.size++] = as_chromosome(instance, entry);
    return population;
}
