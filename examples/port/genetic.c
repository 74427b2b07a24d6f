// The operators on a population, and the run of Algorithm 8.
#include "algorithms.h"
#include "memory.h"

enum { FOR_CREATE = 1, FOR_SELECT, FOR_CROSS, FOR_MUTATE, FOR_IMPROVE }; // a stream's purposes

Population new_population(const Instance *instance, size_t size) {
    Population population = {size, allocate(size, sizeof(Gene *))};
    for (size_t slot = 0; slot < size; slot++) population.slots[slot] = new_chromosome(instance);
    return population;
}

static Population copy_population(const Instance *instance, Population population) {
    Population copy = new_population(instance, population.size);
    for (size_t slot = 0; slot < population.size; slot++)
        copy_chromosome(instance, copy.slots[slot], population.slots[slot]);
    return copy;
}

static Score *score_all(const Instance *instance, Population population) {
    Score *scores = allocate(population.size, sizeof *scores);
    for (size_t slot = 0; slot < population.size; slot++)
        scores[slot] = score(instance, population.slots[slot]);
    return scores;
}

static size_t best_slot(const Score *scores, size_t size) {
    size_t best = 0;
    for (size_t slot = 1; slot < size; slot++)
        if (is_better(scores[slot], scores[best])) best = slot;
    return best;
}

static size_t worst_slot(const Score *scores, size_t size) {
    size_t worst = 0;
    for (size_t slot = 1; slot < size; slot++)
        if (is_better(scores[worst], scores[slot])) worst = slot;
    return worst;
}

static Total total_cost(const Score *scores, size_t size) {
    const int64_t base = 1000000000000000000;
    Total total = {0, 0};
    for (size_t slot = 0; slot < size; slot++) {
        int64_t low = total.low + scores[slot].cost;
        total = (Total){total.high + low / base, low % base};
    }
    return total;
}

void create(const Instance *instance, Gene *chromosome, uint64_t birth, bool with_two_opt,
            uint64_t seed) {
    Stream stream = new_stream(seed, FOR_CREATE, birth, 0);
    random_chromosome(instance, chromosome, &stream);
    if (with_two_opt) two_opt(instance, chromosome);
}

void select_parents(const Instance *instance, Population population, uint64_t seed,
                    uint64_t generation) {
    Population given = copy_population(instance, population);
    double *fitness = allocate(given.size, sizeof *fitness);
    double total = 0;
    for (size_t slot = 0; slot < given.size; slot++) {
        Score own = score(instance, given.slots[slot]);
        int64_t penalised = own.cost + own.excess;
        fitness[slot] = 1.0 / (double)(penalised > 1 ? penalised : 1);
        total += fitness[slot];
    }
    for (size_t slot = 0; slot < given.size; slot++) {
        Stream stream = new_stream(seed, FOR_SELECT, generation, slot);
        double spin = uniform(&stream), cumulative = fitness[0] / total;
        size_t chosen = 0;
        while (spin > cumulative && chosen + 1 < given.size)
            cumulative += fitness[++chosen] / total;
        copy_chromosome(instance, population.slots[slot], given.slots[chosen]);
    }
    release_from(given.slots);
}

void cross(const Instance *instance, Population population, double probability, uint64_t seed,
           uint64_t generation) {
    Population given = copy_population(instance, population);
    Gene *offspring = new_chromosome(instance);
    for (size_t slot = 0; slot < given.size; slot++) {
        Stream stream = new_stream(seed, FOR_CROSS, generation, slot);
        if (uniform(&stream) >= probability) continue;
        scx(instance, offspring, given.slots[slot], given.slots[(slot + 1) % given.size]);
        if (is_better(score(instance, offspring), score(instance, given.slots[slot])))
            copy_chromosome(instance, population.slots[slot], offspring);
    }
    release_from(given.slots);
}

// The place of the customer that has `rank` customers before it.
static int customer_place(const Instance *instance, const Gene *chromosome, uint64_t rank) {
    for (int place = 1;; place++)
        if (is_customer(instance, chromosome[place]) && rank-- == 0) return place;
}

void mutate(const Instance *instance, Population population, double probability, uint64_t seed,
            uint64_t generation) {
    for (size_t slot = 0; slot < population.size; slot++) {
        Stream stream = new_stream(seed, FOR_MUTATE, generation, slot);
        if (uniform(&stream) >= probability || instance->cities <= 2) continue;
        uint64_t first = below(&stream, instance->cities - 1);
        uint64_t second = below(&stream, instance->cities - 2);
        if (second >= first) second++; // it was drawn from a list without the first
        Gene *chromosome = population.slots[slot];
        exchange(instance, chromosome, customer_place(instance, chromosome, first),
                 customer_place(instance, chromosome, second));
    }
}

void improve(const Instance *instance, Population population, Algorithm algorithm, uint64_t seed,
             uint64_t generation) {
    static const Move moves[] = {[GA_INS] = INSERTION, [GA_INV] = INVERSION, [GA_SWP] = SWAP};
    for (size_t slot = 0; slot < population.size; slot++) {
        Stream stream = new_stream(seed, FOR_IMPROVE, generation, slot);
        Move move = algorithm == GA_ADP ? (Move)below(&stream, 3) : moves[algorithm];
        sweep(instance, population.slots[slot], move);
    }
}

uint64_t immigrate(const Instance *instance, Population population, uint64_t birth,
                   bool with_two_opt, uint64_t seed) {
    Score *scores = score_all(instance, population);
    for (size_t count = (population.size + 9) / 10; count > 0; count--) {
        size_t slot = worst_slot(scores, population.size);
        create(instance, population.slots[slot], birth++, with_two_opt, seed);
        scores[slot].excess = -1; // better than any real score, so it is not replaced twice
    }
    release_from(scores);
    return birth;
}

static void breed(const Instance *instance, Population population, Parameters parameters,
                  uint64_t seed, uint64_t generation, Trace *trace) {
    select_parents(instance, population, seed, generation);
    trace(instance, population, generation, "select");
    cross(instance, population, parameters.crossover_probability, seed, generation);
    trace(instance, population, generation, "cross");
    mutate(instance, population, parameters.mutation_probability, seed, generation);
    trace(instance, population, generation, "mutate");
    if (parameters.algorithm == GA) return;
    improve(instance, population, parameters.algorithm, seed, generation);
    trace(instance, population, generation, "improve");
}

Generation *solve(const Instance *instance, Parameters parameters, uint64_t seed, Trace *trace) {
    Generation *history = allocate(parameters.generations + 1, sizeof *history);
    size_t size = parameters.population_size;
    Population population = new_population(instance, size);
    uint64_t born = 0, recorded = 0;
    for (size_t slot = 0; slot < size; slot++)
        create(instance, population.slots[slot], born++, parameters.two_opt, seed);
    trace(instance, population, 0, "create");

    for (uint64_t number = 0; number <= parameters.generations; number++) {
        if (number > 0) breed(instance, population, parameters, seed, number, trace);
        Generation *now = &history[number];
        now->chromosome = new_chromosome(instance);
        Score *scores = score_all(instance, population);
        size_t leader = best_slot(scores, size), worst = worst_slot(scores, size);
        now->leader = scores[leader];
        now->total_cost = total_cost(scores, size);
        release_from(scores);

        if (number == 0 || is_better(now->leader, history[recorded].leader)) recorded = number;
        now->best = history[recorded].leader;
        const Gene *best =
            recorded == number ? population.slots[leader] : history[recorded].chromosome;
        copy_chromosome(instance, now->chromosome, best);

        if (parameters.elitism) {
            copy_chromosome(instance, population.slots[worst], now->chromosome);
            trace(instance, population, number, "elitism");
        }
        bool stagnant = 10 * (number - recorded) > parameters.generations;
        now->immigrated = parameters.algorithm != GA && stagnant;
        if (now->immigrated) {
            born = immigrate(instance, population, born, parameters.two_opt, seed);
            trace(instance, population, number, "immigrate");
        }
    }
    return history;
}
