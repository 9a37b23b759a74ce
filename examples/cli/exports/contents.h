/* What each container and person on a map holds, as JSON. */
#ifndef CLI_CONTENTS_H
#define CLI_CONTENTS_H

#include "../world.h"

typedef struct holder holder;

/* Begin with zeros. */
typedef struct inventory {
    holder *holders;
    size_t count;
} inventory;

/* Passes over damaged regions, which the view reports if they are in sight. Complains. */
bool take_inventory(const world *opened, inventory *found);
void free_inventory(inventory *found);

/* An array of objects, nested as the containers are; or NULL if it holds nothing. */
const char *contents_of(const inventory *found, uint64_t id);

#endif
