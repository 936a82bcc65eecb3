"""Errors whose message is meant for the user."""


class InputError(ValueError):
    """A file, node id or parameter cannot be used. The message names the cause."""


class UnknownNodeError(InputError):
    """No node has this id. `suggestions` holds the ids of near matches."""

    def __init__(self, message: str, suggestions: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.suggestions = suggestions
