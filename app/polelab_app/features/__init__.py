"""The commands of a window. Each feature is handed a new window, and hangs itself on its menus."""

from collections.abc import Callable

from polelab_app.features.editing import add_editing
from polelab_app.features.exchange import add_exchange
from polelab_app.features.files import Files
from polelab_app.features.navigation import add_leaving, add_view_menu, add_window_menu
from polelab_app.features.sound import add_sound
from polelab_app.windows.frame import Window

# In the order of their entries in the menus.
FEATURES: tuple[Callable[[Window], object], ...] = (
    Files,
    add_exchange,
    add_editing,
    add_sound,
    add_view_menu,
    add_window_menu,
    add_leaving,
)
