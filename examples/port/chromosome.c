// Scoring a chromosome, and building one: at random (Algorithm 1) or from parents (Algorithm 3).
#include <string.h>

#include "algorithms.h"
#include "memory.h"

Gene *new_chromosome(const Instance *instance) {
    return allocate(instance->genes + 1, sizeof(Gene));
}

Gene *copy_chromosome(const Instance *instance, Gene *target, const Gene *source) {
    return memcpy(target, source, instance->genes * sizeof(Gene));
}

Score score(const Instance *instance, const Gene *chromosome) {
    Score total = {0, 0};
    int64_t length = 0, load = 0;
    for (int place = 1; place <= instance->genes; place++) {
        length += distance(instance, chromosome[place - 1], chromosome[place]);
        load += instance->demands[chromosome[place]];
        if (is_customer(instance, chromosome[place])) continue;
        total.cost += length;
        if (length > instance->limit) total.excess += length - instance->limit;
        if (load > instance->capacity) total.excess += load - instance->capacity;
        length = load = 0;
    }
    return total;
}

bool is_better(Score one, Score other) {
    return one.excess != other.excess ? one.excess < other.excess : one.cost < other.cost;
}

// A chromosome that is being built, gene by gene.
typedef struct {
    Gene *genes;
    int size;
    bool *holds;          // for every gene
    Gene next_dummy;      // the lowest that it lacks, or L if it has them all
    int64_t length, load; // of the open route, without the way back
} Draft;

static Draft new_draft(const Instance *instance, Gene *chromosome) {
    bool *holds = allocate(instance->genes, sizeof *holds);
    holds[0] = true;
    return (Draft){.genes = chromosome, .size = 1, .holds = holds, .next_dummy = instance->cities};
}

static bool overflows(const Instance *instance, const Draft *draft, Gene gene) {
    Gene last = draft->genes[draft->size - 1];
    return draft->next_dummy < instance->genes
        && is_customer(instance, last) && is_customer(instance, gene)
        && (draft->length + distance(instance, last, gene) > instance->limit
            || draft->load + instance->demands[gene] > instance->capacity);
}

static void append(const Instance *instance, Draft *draft, Gene gene) {
    draft->length += distance(instance, draft->genes[draft->size - 1], gene);
    draft->load += instance->demands[gene];
    if (!is_customer(instance, gene)) draft->length = draft->load = 0;
    draft->genes[draft->size++] = gene;
    draft->holds[gene] = true;
    while (draft->next_dummy < instance->genes && draft->holds[draft->next_dummy])
        draft->next_dummy++;
}

void random_chromosome(const Instance *instance, Gene *chromosome, Stream *stream) {
    Draft draft = new_draft(instance, chromosome);
    Gene *remaining = allocate(instance->cities - 1, sizeof *remaining);
    for (int k = 0; k < instance->cities - 1; k++) remaining[k] = k + 1;
    for (int count = instance->cities - 1; count > 0; count--) {
        uint64_t k = below(stream, count);
        Gene customer = remaining[k];
        remaining[k] = remaining[count - 1];
        if (overflows(instance, &draft, customer)) append(instance, &draft, draft.next_dummy);
        append(instance, &draft, customer);
    }

    // No route is empty and there are no more vehicles than customers, so a gap is always left.
    int *gaps = allocate(instance->genes, sizeof *gaps);
    for (Gene dummy = draft.next_dummy; dummy < instance->genes; dummy++, draft.size++) {
        int count = 0;
        for (int k = 1; k < draft.size; k++)
            if (is_customer(instance, chromosome[k - 1]) && is_customer(instance, chromosome[k]))
                gaps[count++] = k;
        int gap = gaps[below(stream, count)];
        memmove(chromosome + gap + 1, chromosome + gap, (draft.size - gap) * sizeof(Gene));
        chromosome[gap] = dummy;
    }
    release_from(draft.holds);
}

// For every gene, the one that follows it in the parent, going round.
static Gene *successors(const Instance *instance, const Gene *parent) {
    Gene *after = allocate(instance->genes, sizeof *after);
    for (int place = 0; place < instance->genes; place++) after[parent[place]] = parent[place + 1];
    return after;
}

static Gene first_lacking(const Draft *draft, const Gene *after, Gene gene) {
    while (draft->holds[gene]) gene = after[gene];
    return gene;
}

void scx(const Instance *instance, Gene *offspring, const Gene *first, const Gene *second) {
    Draft draft = new_draft(instance, offspring);
    const Gene *after_in_first = successors(instance, first);
    const Gene *after_in_second = successors(instance, second);
    while (draft.size < instance->genes) {
        Gene last = offspring[draft.size - 1];
        Gene alpha = first_lacking(&draft, after_in_first, last);
        Gene beta = first_lacking(&draft, after_in_second, last);
        Gene gene = distance(instance, last, alpha) < distance(instance, last, beta) ? alpha : beta;
        append(instance, &draft, overflows(instance, &draft, gene) ? draft.next_dummy : gene);
    }
    release_from(draft.holds);
}
