// Moves on one chromosome: the exchange, and the searches of Algorithms 5 to 7.
#include <string.h>

#include "algorithms.h"
#include "memory.h"

static void swap(Gene *chromosome, int i, int j) {
    Gene gene = chromosome[i];
    chromosome[i] = chromosome[j];
    chromosome[j] = gene;
}

void exchange(const Instance *instance, Gene *chromosome, int i, int j) {
    int64_t excess = score(instance, chromosome).excess;
    swap(chromosome, i, j);
    if (score(instance, chromosome).excess > excess) swap(chromosome, i, j);
}

static void make_move(Gene *chromosome, Move move, int i, int j) {
    if (move == INSERTION) {
        Gene gene = chromosome[i];
        memmove(chromosome + i, chromosome + i + 1, (j - i) * sizeof(Gene));
        chromosome[j] = gene;
    } else if (move == INVERSION) {
        while (i < j) swap(chromosome, i++, j--);
    } else {
        swap(chromosome, i, j);
    }
}

// What a delta needs to know about a place of the present chromosome.
typedef struct {
    int64_t arc;      // from here to the next place
    int64_t reversal; // how much more the arcs before this place would cost if driven backwards
} Place;

static void measure(const Instance *instance, const Gene *chromosome, Place *places) {
    int64_t reversal = 0;
    for (int k = 0; k < instance->genes; k++) {
        places[k] = (Place){distance(instance, chromosome[k], chromosome[k + 1]), reversal};
        reversal += distance(instance, chromosome[k + 1], chromosome[k]) - places[k].arc;
    }
}

// The change in cost, by the formulas of docs/fast-backend.md.
static int64_t delta(const Instance *instance, const Gene *chromosome, const Place *places,
                     Move move, int i, int j) {
    Gene before_i = chromosome[i - 1], at_i = chromosome[i], after_i = chromosome[i + 1];
    Gene before_j = chromosome[j - 1], at_j = chromosome[j], after_j = chromosome[j + 1];

    // Every move breaks the arcs into i and out of j, and takes the gene at i to j.
    int64_t change = distance(instance, at_i, after_j) - places[i - 1].arc - places[j].arc;
    if (move == INSERTION)
        return change + distance(instance, before_i, after_i) + distance(instance, at_j, at_i)
             - places[i].arc;
    change += distance(instance, before_i, at_j);
    if (move == INVERSION || j == i + 1) // to swap neighbours is to invert them
        return change + places[j].reversal - places[i].reversal;
    return change + distance(instance, at_j, after_i) + distance(instance, before_j, at_i)
         - places[i].arc - places[j - 1].arc;
}

bool sweep(const Instance *instance, Gene *chromosome, Move move) {
    Gene *candidate = new_chromosome(instance);
    Place *places = allocate(instance->genes, sizeof *places);
    measure(instance, chromosome, places);
    int64_t excess = score(instance, chromosome).excess;
    bool moved = false;
    for (int i = 1; i < instance->genes - 1; i++) {
        for (int j = i + 1; j < instance->genes; j++) {
            if (delta(instance, chromosome, places, move, i, j) >= 0) continue;

            // A move can change any number of routes, so the excess is counted anew.
            make_move(copy_chromosome(instance, candidate, chromosome), move, i, j);
            int64_t new_excess = score(instance, candidate).excess;
            if (new_excess > excess) continue;
            copy_chromosome(instance, chromosome, candidate);
            measure(instance, chromosome, places);
            excess = new_excess;
            moved = true;
        }
    }
    release_from(candidate);
    return moved;
}

void two_opt(const Instance *instance, Gene *chromosome) {
    while (sweep(instance, chromosome, INVERSION)) continue;
}
