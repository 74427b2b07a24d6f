// From the algorithms' types to JSON, on standard output.
#ifndef REPLY_H
#define REPLY_H

#include "algorithms.h"

// Each prints a whole reply, so call it only when nothing is left to refuse.
void reply_score(Score value);
void reply_routes(const Instance *instance, const Gene *chromosome);
void reply_chromosome(const Instance *instance, const Gene *chromosome);
void reply_population(const Instance *instance, Population population);

// This one makes the run as well, since its steps are too many to keep.
void reply_run(const Instance *instance, Parameters parameters, uint64_t seed, bool with_steps);

#endif
