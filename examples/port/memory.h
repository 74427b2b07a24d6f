// Memory as a stack of blocks, so that a request can be dropped at any point without a leak.
#ifndef MEMORY_H
#define MEMORY_H

#include <stddef.h>

// Gives zeroed room for `count` items, or ends the program.
void *allocate(size_t count, size_t size);

// Frees this block and every block that was allocated after it.
void release_from(void *block);

#endif
