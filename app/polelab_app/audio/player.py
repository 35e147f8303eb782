"""The window's side of the sound engine. No call here waits for it."""

import atexit
import threading
from concurrent.futures import Future
from contextlib import suppress
from multiprocessing.connection import Connection

from polelab_app.audio.process import child, send_output_names, serve_sound
from polelab_app.audio.settings import Settings
from polelab_app.audio.status import State, Status

_WAIT_SECONDS = 0.25
# Silence from the engine is counted in waits, not by the clock, so that a laptop may sleep.
_WAITS_TO_START = 120
_WAITS_WHILE_PLAYING = 32
_WAITS_TO_END = 8

_DIED = "The sound engine stopped unexpectedly. Press Play to restart it."
_STUCK = "The sound engine stopped answering. Check the output device, then press Play to restart it."


class Player:
    """Plays through an engine that starts on first use. Call it from one thread."""

    def __init__(self) -> None:
        self._link: _Link | None = None
        self._take = 0
        self._settings: Settings | None = None
        self._reported: Status | None = None
        self._unheard = Status(State.STOPPED)

    @property
    def playing(self) -> bool:
        """True from `play` until `stop`, or until `poll` has returned a fault."""
        return self._settings is not None

    def play(self, settings: Settings) -> None:
        self._take += 1
        self._settings = settings
        self._unheard = Status(State.STARTING)
        if self._link is None or self._link.ended:
            self._link = _Link(self._take, settings)
        else:
            self._link.send(self._take, settings)

    def update(self, settings: Settings) -> None:
        """Change what is playing, if anything is. When changes come fast, the latest wins."""
        if self._link and self.playing:
            self._settings = settings
            self._link.send(self._take, settings)

    def stop(self) -> None:
        """Fade out and release the device. There is no need to poll afterwards."""
        if self._link and self.playing:
            self._settings = None
            self._unheard = Status(State.STOPPED)
            self._link.send(self._take, None)

    def close(self) -> None:
        """Fade out and end the engine. `play` would start another."""
        if self._link:
            self._link.close()
        self._link = self._settings = None

    def poll(self) -> Status | None:
        """The latest status, or None if there has been none since the last call."""
        if self._link is None:
            return None
        ended = self._link.ended
        take, status = self._link.news
        if take != self._take:
            if ended and self._settings:
                # The engine went down over an earlier take, before it had heard of this one.
                self.play(self._settings)
            status = self._unheard
        if status is self._reported:
            return None
        self._reported = status
        if status.state == State.FAULT:
            self._settings = None
        return status


def list_outputs() -> Future[tuple[str, ...]]:
    """The names of the output devices, found afresh in a child process. Empty if there is no sound at all."""
    future: Future[tuple[str, ...]] = Future()
    future.set_running_or_notify_cancel()

    def ask() -> None:
        names = ()
        with suppress(EOFError, OSError), child(send_output_names) as pipe:
            if pipe.poll(_WAITS_TO_START * _WAIT_SECONDS):
                names = pipe.recv()
        future.set_result(names)

    threading.Thread(target=ask, name="Sound outputs", daemon=True).start()
    return future


class _Link:
    """One engine process, with a thread for each direction so that a full pipe holds up nobody."""

    def __init__(self, take: int, settings: Settings) -> None:
        self.news = (take, Status(State.STARTING))
        self.ended = False
        self._request: tuple[int, Settings | None] = (take, settings)
        self._wake = threading.Event()
        self._wake.set()
        self._closing = False
        self._thread = threading.Thread(target=self._run, name="Sound status", daemon=True)
        atexit.register(self._see_out)
        self._thread.start()

    def send(self, take: int, settings: Settings | None) -> None:
        self._request = (take, settings)
        self._wake.set()

    def close(self) -> None:
        self._closing = True

    def _see_out(self) -> None:
        """As the program exits, multiprocessing would cut the engine off in mid-note."""
        self.close()
        self._thread.join(_WAITS_TO_END * _WAIT_SECONDS)

    def _run(self) -> None:
        try:
            with child(serve_sound) as pipe:
                threading.Thread(target=self._speak, args=(pipe,), name="Sound settings", daemon=True).start()
                self._listen(pipe)
        except OSError as error:
            self._fail(f"The sound engine could not be started ({error.strerror}). Press Play to try again.")
        atexit.unregister(self._see_out)

    def _speak(self, pipe: Connection) -> None:
        # The listening thread notices a dead engine, and closes the pipe under this one.
        with suppress(OSError, TypeError):
            while self._wake.wait() and not self.ended:
                self._wake.clear()
                pipe.send(self._request)

    def _listen(self, pipe: Connection) -> None:
        waits = 0
        try:
            while not self._closing and self.news[1].state != State.FAULT:
                if pipe.poll(_WAIT_SECONDS):
                    self.news, waits = pipe.recv(), 0
                elif self._request[1] is not None:
                    waits += 1
                    under_way = self.news[1].state in (State.PLAYING, State.MUTED)
                    if waits > (_WAITS_WHILE_PLAYING if under_way else _WAITS_TO_START):
                        self._fail(_STUCK)
        except (EOFError, OSError):
            self._fail(_DIED)
        self.ended = True
        self._wake.set()

    def _fail(self, message: str) -> None:
        self.news = (self._request[0], Status(State.FAULT, message))
        self.ended = True
