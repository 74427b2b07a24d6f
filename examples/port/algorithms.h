// The algorithms of docs/specification.md. They trust their input, and change it in place.
#ifndef ALGORITHMS_H
#define ALGORITHMS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A chromosome is an array of L genes and then a 0, which closes the last route. Both of its
// zeros come from new_chromosome, and never move.
typedef int Gene;

typedef struct {
    int cities, genes;  // n and L
    int64_t *distances; // d(p, q) for every pair of genes, row by row
    int64_t *demands;   // for every gene, and 0 for the copies of the depot
    int64_t limit, capacity;
} Instance;

typedef struct {
    int64_t excess, cost;
} Score;

typedef struct {
    size_t size;
    Gene **slots;
} Population;

static inline int64_t distance(const Instance *instance, Gene from, Gene to) {
    return instance->distances[(size_t)from * instance->genes + to];
}

static inline bool is_customer(const Instance *instance, Gene gene) {
    return 0 < gene && gene < instance->cities;
}

// stream.c

typedef struct {
    uint64_t state;
} Stream;

Stream new_stream(uint64_t seed, uint64_t purpose, uint64_t a, uint64_t b);
uint64_t draw(Stream *stream);
double uniform(Stream *stream);
uint64_t below(Stream *stream, uint64_t bound);

// chromosome.c

Gene *new_chromosome(const Instance *instance);
Gene *copy_chromosome(const Instance *instance, Gene *target, const Gene *source);
Score score(const Instance *instance, const Gene *chromosome);
bool is_better(Score one, Score other);
void random_chromosome(const Instance *instance, Gene *chromosome, Stream *stream);
void scx(const Instance *instance, Gene *offspring, const Gene *first, const Gene *second);

// search.c

typedef enum { INSERTION, INVERSION, SWAP } Move;

void exchange(const Instance *instance, Gene *chromosome, int i, int j);
bool sweep(const Instance *instance, Gene *chromosome, Move move); // true if it made a move
void two_opt(const Instance *instance, Gene *chromosome);

// genetic.c

typedef enum { GA, GA_INS, GA_INV, GA_SWP, GA_ADP } Algorithm;

typedef struct {
    Algorithm algorithm;
    size_t population_size;
    uint64_t generations;
    double crossover_probability, mutation_probability;
    bool two_opt, elitism;
} Parameters;

// A cost can be near 2^60, so a population's total is kept as high * 10^18 + low.
typedef struct {
    int64_t high, low;
} Total;

typedef struct {
    Gene *chromosome;
    Score best, leader;
    Total total_cost;
    bool immigrated;
} Generation;

typedef void Trace(const Instance *instance, Population population, uint64_t generation,
                   const char *operator);

Population new_population(const Instance *instance, size_t size);
void create(const Instance *instance, Gene *chromosome, uint64_t birth, bool with_two_opt,
            uint64_t seed);
void select_parents(const Instance *instance, Population population, uint64_t seed,
                    uint64_t generation);
void cross(const Instance *instance, Population population, double probability, uint64_t seed,
           uint64_t generation);
void mutate(const Instance *instance, Population population, double probability, uint64_t seed,
            uint64_t generation);
void improve(const Instance *instance, Population population, Algorithm algorithm, uint64_t seed,
             uint64_t generation);

// Gives the next birth number that is unused.
uint64_t immigrate(const Instance *instance, Population population, uint64_t birth,
                   bool with_two_opt, uint64_t seed);

// Calls `trace` at each step. Gives the history, whose last entry holds the result.
Generation *solve(const Instance *instance, Parameters parameters, uint64_t seed, Trace *trace);

#endif
