/*
 * Prints the party of a save of either game, and what each member carries.
 *
 *     cc print_party.c $(pkg-config --cflags --libs ultimadata) -o print_party
 */
#include <ultimadata/ultimadata.h>

#include <stdio.h>

static int print_object(const ud_game *game, const ud_object *object)
{
    ud_type type = {.struct_size = sizeof type};
    if (ud_game_get_type(game, object->shape, &type)) {
        return 1;
    }
    printf("%*s", 2 * (int)object->depth, "");
    if (object->quantity > 1) {
        printf("%u ", object->quantity);
    }
    if (type.name[0]) {
        fputs(object->quantity > 1 ? type.plural : type.name, stdout);
    } else {
        printf("shape %u", object->shape);
    }
    puts(object->flags & UD_OBJECT_EQUIPPED ? " (worn)" : "");
    return 0;
}

static int print_member(const ud_game *game, const ud_save *save, uint32_t id)
{
    ud_npc npc = {.struct_size = sizeof npc};
    ud_object_iter *carried = NULL;
    if (ud_save_get_npc(save, id, &npc) || ud_object_iter_create_carried(save, id, &carried)) {
        return 1;
    }
    if (npc.name[0]) {
        fputs(npc.name, stdout);
    } else {
        printf("NPC %u", id);
    }
    printf(", with %d hit points\n", npc.hit_points);
    int failed = 0;
    ud_object object = {.struct_size = sizeof object};
    while (!failed && ud_object_iter_next(carried, &object) == UD_OK) {
        failed = print_object(game, &object);
    }
    ud_object_iter_free(carried);
    return failed;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: print_party GAME SAVE\n", stderr);
        return 2;
    }
    ud_game *game = NULL;
    ud_save *save = NULL;
    ud_save_info info = {.struct_size = sizeof info};
    int failed = ud_game_open(NULL, argv[1], NULL, &game) ||
                 ud_save_open(NULL, game, argv[2], &save) || ud_save_get_info(save, &info);
    for (uint32_t i = 0; i < info.party_count && !failed; i++) {
        failed = print_member(game, save, info.party[i]);
    }
    if (failed) {
        fprintf(stderr, "%s\n", ud_error_message());
    }
    ud_save_free(save);
    ud_game_free(game);
    return failed;
}
