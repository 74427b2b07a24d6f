#include "memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Block {
    struct Block *older;
    max_align_t content[];
} Block;

static Block *newest;

void *allocate(size_t count, size_t size) {
    bool fits = count <= (SIZE_MAX - sizeof(Block)) / size;
    Block *block = fits ? calloc(1, sizeof(Block) + count * size) : NULL;
    if (!block) {
        fputs("port: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    block->older = newest;
    newest = block;
    return block->content;
}

void release_from(void *block) {
    for (bool done = false; !done;) {
        Block *older = newest->older;
        done = (void *)newest->content == block;
        free(newest);
        newest = older;
    }
}
