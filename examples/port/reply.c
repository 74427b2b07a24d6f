#include "reply.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char *comma_if(bool needed) {
    return needed ? "," : "";
}

static const char *boolean(bool value) {
    return value ? "true" : "false";
}

static void print_score(Score value) {
    printf("{\"excess\":%" PRId64 ",\"cost\":%" PRId64 "}", value.excess, value.cost);
}

static void print_routes(const Instance *instance, const Gene *chromosome) {
    printf("[[");
    for (int place = 1; place < instance->genes; place++) {
        if (is_customer(instance, chromosome[place]))
            printf("%s%d", comma_if(is_customer(instance, chromosome[place - 1])),
                   chromosome[place]);
        else
            printf("],[");
    }
    printf("]]");
}

static void print_chromosome(const Instance *instance, const Gene *chromosome) {
    printf("[0");
    for (int place = 1; place < instance->genes; place++) printf(",%d", chromosome[place]);
    printf("]");
}

static void print_population(const Instance *instance, Population population) {
    printf("[");
    for (size_t slot = 0; slot < population.size; slot++) {
        printf("%s", comma_if(slot > 0));
        print_chromosome(instance, population.slots[slot]);
    }
    printf("]");
}

static void print_generation(const Instance *instance, uint64_t number, Generation generation) {
    printf("{\"number\":%" PRIu64 ",\"chromosome\":", number);
    print_chromosome(instance, generation.chromosome);
    printf(",\"best\":");
    print_score(generation.best);
    printf(",\"leader\":");
    print_score(generation.leader);
    printf(",\"total_cost\":");
    Total total = generation.total_cost;
    if (total.high > 0) printf("%" PRId64 "%018" PRId64, total.high, total.low);
    else printf("%" PRId64, total.low);
    printf(",\"immigrated\":%s}", boolean(generation.immigrated));
}

static void print_step(const Instance *instance, Population population, uint64_t generation,
                       const char *operator) {
    bool is_first = strcmp(operator, "create") == 0;
    printf("%s{\"generation\":%" PRIu64 ",\"operator\":\"%s\",\"population\":",
           comma_if(!is_first), generation, operator);
    print_population(instance, population);
    printf("}");
}

static void skip_step(const Instance *instance, Population population, uint64_t generation,
                      const char *operator) {
    (void)instance, (void)population, (void)generation, (void)operator;
}

void reply_score(Score value) {
    printf("{\"result\":");
    print_score(value);
    printf("}\n");
}

void reply_routes(const Instance *instance, const Gene *chromosome) {
    printf("{\"result\":");
    print_routes(instance, chromosome);
    printf("}\n");
}

void reply_chromosome(const Instance *instance, const Gene *chromosome) {
    printf("{\"result\":");
    print_chromosome(instance, chromosome);
    printf("}\n");
}

void reply_population(const Instance *instance, Population population) {
    printf("{\"result\":");
    print_population(instance, population);
    printf("}\n");
}

void reply_run(const Instance *instance, Parameters parameters, uint64_t seed, bool with_steps) {
    printf("{\"result\":{\"steps\":[");
    Generation *history = solve(instance, parameters, seed, with_steps ? print_step : skip_step);
    printf("],\"history\":[");
    for (uint64_t number = 0; number <= parameters.generations; number++) {
        printf("%s", comma_if(number > 0));
        print_generation(instance, number, history[number]);
    }
    Generation last = history[parameters.generations];
    printf("],\"chromosome\":");
    print_chromosome(instance, last.chromosome);
    printf(",\"routes\":");
    print_routes(instance, last.chromosome);
    printf(",\"cost\":%" PRId64 ",\"excess\":%" PRId64 ",\"feasible\":%s}}\n", last.best.cost,
           last.best.excess, boolean(last.best.excess == 0));
}
