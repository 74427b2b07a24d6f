// Random numbers: SplitMix64, with a stream for each use.
#include "algorithms.h"

static const uint64_t GOLDEN_GAMMA = 0x9E3779B97F4A7C15;

static uint64_t mix(uint64_t z) {
    z += GOLDEN_GAMMA;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
}

Stream new_stream(uint64_t seed, uint64_t purpose, uint64_t a, uint64_t b) {
    return (Stream){mix(mix(mix(mix(seed) ^ purpose) ^ a) ^ b)};
}

uint64_t draw(Stream *stream) {
    uint64_t value = mix(stream->state);
    stream->state += GOLDEN_GAMMA;
    return value;
}

double uniform(Stream *stream) {
    return (double)(draw(stream) >> 11) * 0x1p-53;
}

uint64_t below(Stream *stream, uint64_t bound) {
    return ((draw(stream) >> 32) * bound) >> 32;
}
