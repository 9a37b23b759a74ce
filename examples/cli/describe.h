/* What `info` says of a game. */
#ifndef CLI_DESCRIBE_H
#define CLI_DESCRIBE_H

#include "options.h"

void describe_game(const request *asked);

#endif
