// The protocol of docs/conformance.md: a request a line, and a reply a line.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "memory.h"
#include "reply.h"
#include "request.h"

static void answer_stream(const Json *arguments) {
    Stream stream = new_stream(read_seed(arguments), read_unsigned(arguments, "purpose"),
                               read_unsigned(arguments, "a"), read_unsigned(arguments, "b"));
    const Json *calls = read_list(arguments, "calls");

    // All calls are checked first, since a reply that has begun cannot become a refusal.
    uint64_t *bounds = allocate(calls->count, sizeof *bounds), *bound = bounds;
    for (const Json *call = calls->first; call; call = call->next)
        if (!json_is_string(call, "draw") && !json_is_string(call, "uniform"))
            *bound++ = as_whole(call, "a call other than draw or uniform", 1, UINT64_C(1) << 32);

    printf("{\"result\":[");
    for (const Json *call = calls->first; call; call = call->next) {
        if (json_is_string(call, "draw")) printf("\"%016" PRIX64 "\"", draw(&stream));
        else if (json_is_string(call, "uniform")) printf("%.17g", uniform(&stream));
        else printf("%" PRIu64, below(&stream, *bounds++));
        if (call->next) printf(",");
    }
    printf("]}\n");
}

static void answer_score(const Instance *instance, const Json *arguments) {
    reply_score(score(instance, read_chromosome(instance, arguments, "chromosome")));
}

static void answer_routes(const Instance *instance, const Json *arguments) {
    reply_routes(instance, read_chromosome(instance, arguments, "chromosome"));
}

static void answer_exchange(const Instance *instance, const Json *arguments) {
    Gene *chromosome = read_chromosome(instance, arguments, "chromosome");
    exchange(instance, chromosome, read_whole(arguments, "i", 1, instance->genes - 1),
             read_whole(arguments, "j", 1, instance->genes - 1));
    reply_chromosome(instance, chromosome);
}

static void answer_scx(const Instance *instance, const Json *arguments) {
    Gene *offspring = new_chromosome(instance);
    scx(instance, offspring, read_chromosome(instance, arguments, "first"),
        read_chromosome(instance, arguments, "second"));
    reply_chromosome(instance, offspring);
}

static void answer_search(const Instance *instance, const Json *arguments, Move move) {
    Gene *chromosome = read_chromosome(instance, arguments, "chromosome");
    sweep(instance, chromosome, move);
    reply_chromosome(instance, chromosome);
}

static void answer_insertion_search(const Instance *instance, const Json *arguments) {
    answer_search(instance, arguments, INSERTION);
}

static void answer_inversion_search(const Instance *instance, const Json *arguments) {
    answer_search(instance, arguments, INVERSION);
}

static void answer_swap_search(const Instance *instance, const Json *arguments) {
    answer_search(instance, arguments, SWAP);
}

static void answer_two_opt(const Instance *instance, const Json *arguments) {
    Gene *chromosome = read_chromosome(instance, arguments, "chromosome");
    two_opt(instance, chromosome);
    reply_chromosome(instance, chromosome);
}

static void answer_create(const Instance *instance, const Json *arguments) {
    const Json *births = read_list(arguments, "births");
    bool hybrid = read_boolean(arguments, "hybrid");
    uint64_t seed = read_seed(arguments);
    Population population = new_population(instance, births->count);
    Gene **slot = population.slots;
    for (const Json *birth = births->first; birth; birth = birth->next)
        create(instance, *slot++, as_whole(birth, "a birth", 0, UINT64_MAX), hybrid, seed);
    reply_population(instance, population);
}

static void answer_select(const Instance *instance, const Json *arguments) {
    Population population = read_population(instance, arguments);
    select_parents(instance, population, read_seed(arguments),
                   read_unsigned(arguments, "generation"));
    reply_population(instance, population);
}

static void answer_cross(const Instance *instance, const Json *arguments) {
    Population population = read_population(instance, arguments);
    cross(instance, population, read_probability(arguments, "probability"), read_seed(arguments),
          read_unsigned(arguments, "generation"));
    reply_population(instance, population);
}

static void answer_mutate(const Instance *instance, const Json *arguments) {
    Population population = read_population(instance, arguments);
    mutate(instance, population, read_probability(arguments, "probability"), read_seed(arguments),
           read_unsigned(arguments, "generation"));
    reply_population(instance, population);
}

static void answer_improve(const Instance *instance, const Json *arguments) {
    Population population = read_population(instance, arguments);
    Algorithm algorithm = read_algorithm(arguments);
    if (algorithm == GA) refuse("algorithm", "a hybrid");
    improve(instance, population, algorithm, read_seed(arguments),
            read_unsigned(arguments, "generation"));
    reply_population(instance, population);
}

static void answer_immigrate(const Instance *instance, const Json *arguments) {
    Population population = read_population(instance, arguments);
    immigrate(instance, population, read_whole(arguments, "birth", 0, INT64_MAX),
              read_switch(arguments, "two_opt", true), read_seed(arguments));
    reply_population(instance, population);
}

static const struct {
    const char *name;
    void (*answer)(const Instance *instance, const Json *arguments);
} OPERATORS[] = {
    {"score", answer_score},
    {"routes", answer_routes},
    {"exchange", answer_exchange},
    {"scx", answer_scx},
    {"insertion_search", answer_insertion_search},
    {"inversion_search", answer_inversion_search},
    {"swap_search", answer_swap_search},
    {"two_opt", answer_two_opt},
    {"create", answer_create},
    {"select", answer_select},
    {"cross", answer_cross},
    {"mutate", answer_mutate},
    {"improve", answer_improve},
    {"immigrate", answer_immigrate},
};

static void answer(const char *line) {
    const Json *request = json_parse(line);
    if (!json_has_kind(request, JSON_OBJECT)) refuse("a request", "a JSON object");
    const Json *operation = json_get(request, "operation");
    const Json *arguments = json_get(request, "arguments");
    for (size_t k = 0; k < sizeof OPERATORS / sizeof *OPERATORS; k++) {
        if (json_is_string(operation, OPERATORS[k].name)) {
            OPERATORS[k].answer(read_instance(request), arguments);
            return;
        }
    }
    if (json_is_string(operation, "stream")) {
        answer_stream(arguments);
    } else if (json_is_string(operation, "solve")) {
        bool with_steps = !json_is_word(json_get(request, "steps"), "false");
        reply_run(read_instance(request), read_parameters(arguments), read_seed(arguments),
                  with_steps);
    } else {
        printf("{\"unsupported\":true}\n");
    }
}

static const char *read_line(void) {
    size_t length = 0, room = 4096;
    char *line = allocate(room, 1);
    for (int letter; (letter = getchar()) != EOF && letter != '\n';) {
        if (length + 1 == room) line = memcpy(allocate(room *= 2, 1), line, length);
        line[length++] = letter;
    }
    return line;
}

static void answer_or_refuse(const char *line) {
    if (setjmp(after_refusal) == 0) answer(line);
}

int main(void) {
    while (ungetc(getchar(), stdin) != EOF) {
        void *request_start = allocate(1, 1);
        answer_or_refuse(read_line());
        fflush(stdout);
        release_from(request_start);
    }
    return 0;
}
