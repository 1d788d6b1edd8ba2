"""Expected failures. Each message names the cause and the remedy, and is fit to be spoken."""


class ReaderError(Exception):
    """Something the user can mend. `status` is the command's exit status."""

    status = 2


class NoTextError(ReaderError):
    """A page was looked at, and holds no print."""

    status = 1


class InputError(ReaderError):
    """A bad file, option or setting."""

    status = 2


class MissingError(ReaderError):
    """A device, program or model is absent or broken."""

    status = 3
