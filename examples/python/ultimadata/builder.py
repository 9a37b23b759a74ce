# mypy: disable-error-code="empty-body"
"""Making a game's maps and people, or changing them. For its tables, see `u7` and `u8`."""

from enum import IntFlag

from ._call import binds, creates
from ._codecs import U32, U64, Data
from ._handle import Handle
from .archive import Archive
from .context import Context
from .file import Writable
from .game import Game, GameKind
from .objects import Object
from .save import Npc, Save


class BuildFlags(IntFlag):
    EXTENDED = 1  # Allow what only the remakes load.


@creates("ud_game_builder_create")
class GameBuilder(Handle, c="ud_game_builder", exclusive=True):
    """A game being made. A value that a file cannot hold raises RangeError."""

    def __init__(
        self, kind: GameKind, flags: BuildFlags = BuildFlags(0), *, context: Context | None = None
    ) -> None: ...

    @staticmethod
    @binds("ud_game_builder_create_from")
    def from_game(
        game: Game, save: Save | None = None, flags: BuildFlags = BuildFlags(0)
    ) -> "GameBuilder":
        """Begins changes to a game, and to a save of it or else to its new game."""

    @binds("ud_game_builder_add_object")
    def add_object(self, map: U32, item: Object) -> U64:
        """Gives the new object's id, to be the `parent` of others. Set its shape's type first."""

    @binds("ud_game_builder_set_object")
    def set_object(self, map: U32, item: Object) -> None:
        """Replaces the object that has this one's id. Its contents move with it."""

    @binds("ud_game_builder_remove_object")
    def remove_object(self, map: U32, id: U64) -> None:
        """Removes an object and its contents."""

    @binds("ud_game_builder_clear_map")
    def clear_map(self, map: U32) -> None:
        """Removes a map's fixed and dynamic objects."""

    @binds("ud_game_builder_set_npc")
    def set_npc(self, npc: Npc) -> None:
        """Sets an NPC's picture, place and statistics, and in Ultima VII its name."""

    @binds("ud_game_builder_set_member")
    def set_member(self, name: str, data: Data) -> None:
        """Puts any other member into the save, such as "identity"."""

    @binds("ud_game_builder_open_files")
    def files(self) -> Archive:
        """The changed files, which belong in the static or patch folder."""

    @binds("ud_game_builder_write_save")
    def write_save(self, target: Writable) -> None:
        """Writes the save, packed as it was; or the new game's initgame.dat or U8SAVE.000."""
