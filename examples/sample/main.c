/*
 * Makes Gullhaven, a small island, as an install of each game.
 *
 * The place is described once, in island.c, ground.c and kinds.c. ultima7.c and ultima8.c each give
 * it a projection and a set of files; start there, and in edition.c, to see the builders in use.
 */
#include "edition.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    if (argc != 2 || argv[1][0] == '-') {
        fputs("usage: ultimadata-sample FOLDER\nWrites FOLDER/ultima7 and FOLDER/ultima8.\n",
              stderr);
        return 2;
    }
    const path folder = make_folder(NULL, argv[1]);
    const path seven = make_folder(&folder, "ultima7");
    const path eight = make_folder(&folder, "ultima8");
    island *place = island_create();
    write_ultima7(place, &seven);
    write_ultima8(place, &eight);
    island_free(place);
    return 0;
}
