#include "../verbs.h"

static void run(const request *asked)
{
    ud_game *game = NULL;
    ok(ud_game_open(asked->context, asked->path, NULL, &game));
    ud_game_free(game);
}

const verb check_verb = {"check", "PATH", "tell whether a folder opens as a game", "", 0, run};
