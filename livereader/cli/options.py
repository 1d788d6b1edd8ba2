"""The command line's options and its help."""

import argparse
from pathlib import Path
from typing import Any, NoReturn

from livereader.document import printable
from livereader.settings import CONTENTS, MODES, Settings, load_settings

_FLAGS = ("speaker", "mic", "rate", "voice", "lang", "translate", "content", "mode", "camera")
_PATHS = "photographs, scans, PDFs, documents (EPUB, DOCX, ODT, RTF, HTML), mail, text files or folders"
_EXAMPLES = """examples:
  livereader read letter.jpg
  livereader live --mode book --book "Garden birds"
  livereader resume
  livereader text scan.pdf
  livereader doctor

For a command's options and examples: livereader COMMAND --help"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """One line: a screen reader would speak the whole usage before coming to the point."""
        self.exit(2, f"{self.prog}: {printable(message)}. For help, run: {self.prog} --help\n")


class _Print(argparse.Action):
    """For --version and --completion, whose libraries are imported only when they are asked for."""

    def __call__(
        self, parser: argparse.ArgumentParser, _: argparse.Namespace, shell: Any, flag: str | None = None
    ) -> None:
        if shell:
            import shtab

            print(shtab.complete(parser, shell))
        else:
            from importlib.metadata import version

            print("livereader", version("livereader"))
        parser.exit()


def _path(command: argparse.ArgumentParser, *names: str, **how: Any) -> None:
    action: Any = command.add_argument(*names, type=Path, **how)
    action.complete = {"bash": "_shtab_compgen_files", "zsh": "_files"}


def _encoding(name: str) -> str:
    try:
        if name:
            b"text".decode(name, "replace")
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(f"there is no encoding {name}. Name one such as windows-1250") from None
    return name


def _password_option(command: argparse.ArgumentParser) -> None:
    _path(command, "--password-file", metavar="FILE", help="holds a locked PDF's password; or else a terminal asks")


def _encoding_option(command: argparse.ArgumentParser) -> None:
    summary = "of text files that are not Unicode, such as windows-1250; without it, it is noticed"
    command.add_argument("--encoding", type=_encoding, default="", metavar="NAME", help=summary)


def _page_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--lang", metavar="CODE", help="the pages' language, such as es; without it, it is noticed")
    command.add_argument("--translate", metavar="CODE", help="translate into this language")
    command.add_argument("--content", choices=CONTENTS, help="plate reads a vehicle's number plate")


def _voice_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--rate", type=int, metavar="WPM", help="words a minute, from 100 to 600")
    command.add_argument("--voice", metavar="NAME", help="a voice from `livereader models list`, or espeak")


def _listening_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--mic", metavar="NAME", help="a microphone, a sound file, or none")
    command.add_argument("--events", action="store_true", help="print what happens, as one JSON object a line")


def _aloud_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--speaker", metavar="NAME", help="a speaker from `livereader doctor`, or null")
    _path(command, "-o", "--output", metavar="FILE", help="save the speech as .wav, .mp3, .flac or .ogg")
    _voice_options(command)
    _listening_options(command)
    _page_options(command)


def _command(commands: Any, name: str, summary: str, *examples: str) -> argparse.ArgumentParser:
    command: argparse.ArgumentParser = commands.add_parser(
        name,
        help=summary,
        description=summary.capitalize() + ".",
        epilog="examples:" + "".join(f"\n  livereader {example}" for example in examples),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    # Not given, it leaves alone what an outer command has read.
    _path(command, "--config", metavar="FILE", default=argparse.SUPPRESS, help="a settings file in place of your own")
    return command


def _reading_commands(commands: Any) -> None:
    live = _command(
        commands, "live", "read from a camera", "live", "live --mode desk --camera 1", "live --mode book --book Emma"
    )
    live.add_argument("--mode", choices=MODES, help="where the camera is, or glance for short text")
    live.add_argument(
        "--camera", metavar="NAME", help="auto, pi, a camera's number, a video file or a stream's address"
    )
    storing = live.add_mutually_exclusive_group()
    storing.add_argument("--book", metavar="NAME", help="add the pages to this book")
    storing.add_argument("--no-save", action="store_true", help="store nothing")
    storing.add_argument(
        "--carry-on", action="store_true", help="go on with the last book if its reading was cut short"
    )
    _path(live, "--picture", metavar="OUT.jpg", help="keep saving what the camera sees, for a sighted helper")
    _aloud_options(live)
    _password_option(live)

    read = _command(commands, "read", "speak files", "read letter.jpg", "read scans --book Emma", "read a.pdf -o a.mp3")
    _path(read, "paths", nargs="+", metavar="PATH", help=_PATHS)
    read.add_argument("--book", metavar="NAME", help="store the pages, and your place, as this book")
    _aloud_options(read)
    _encoding_option(read)
    _password_option(read)

    text = _command(commands, "text", "print the text of files", "text page.jpg", "text page.jpg --picture order.png")
    _path(text, "paths", nargs="+", metavar="PATH", help=_PATHS)
    text.add_argument(
        "--format", choices=("text", "json"), default="text", help="json adds kinds, boxes and confidences"
    )
    text.add_argument("--ask", metavar="QUESTION", help='print only what answers it, such as "what is the total"')
    text.add_argument("--spoken", action="store_true", help="print the words that would be said, a sentence a line")
    text.add_argument("--doubts", action="store_true", help="print [possibly] before each number that may be wrong")
    _path(text, "--picture", metavar="OUT.png", help="draw the regions, words, blocks and their order on the page")
    _page_options(text)
    _encoding_option(text)
    _password_option(text)

    resume = _command(commands, "resume", "carry on with a stored book", "resume", "resume Emma")
    resume.add_argument("book", nargs="?", metavar="NAME", help="without it, the book heard last")
    _aloud_options(resume)
    _password_option(resume)


def _other_commands(commands: Any) -> None:
    books = _command(
        commands, "books", "list, search, rename, export or delete books", "books", "books export Emma -o emma.epub"
    )
    actions = books.add_subparsers(dest="action", metavar="ACTION")
    _command(actions, "list", "list the books", "books list")
    export = _command(actions, "export", "save a book as a file", "books export Emma -o emma.mp3")
    export.add_argument("name", metavar="NAME")
    _path(
        export,
        "-o",
        "--output",
        metavar="FILE",
        required=True,
        help="ending in .txt, .json, .epub, .pdf, .brf, .mp3 or .wav",
    )
    _voice_options(export)
    _password_option(export)
    find = _command(actions, "find", "search all the books", "books find meter reading")
    find.add_argument("words", metavar="WORDS", nargs="+")
    rename = _command(actions, "rename", "give a book another name", "books rename Emma Austen")
    rename.add_argument("name", metavar="NAME")
    rename.add_argument("new", metavar="NEW")
    _command(actions, "delete", "delete a book for good", "books delete Emma").add_argument("name", metavar="NAME")

    labels = _command(commands, "labels", "list or delete the names given to things", "labels", "labels delete soup")
    actions = labels.add_subparsers(dest="action", metavar="ACTION")
    _command(actions, "list", "list the labels", "labels list")
    _command(actions, "delete", "delete a label", "labels delete soup").add_argument("name", metavar="NAME")

    _listening_options(_command(commands, "listen", "show the commands heard", "listen", "listen --mic said.wav"))

    serve = _command(commands, "serve", "let a phone be the reader", "serve", "serve --host 0.0.0.0")
    serve.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets phones on your network in, with a token")
    serve.add_argument("--port", type=int, default=8765, help="8765 unless given")
    serve.add_argument("--https-port", type=int, metavar="PORT", help="the one after --port unless given")
    _path(serve, "--certificate", metavar="FILE", help="your own, in PEM form, in place of the one that is made")
    _path(serve, "--key", metavar="FILE", help="its private key, unless that is in the same file")
    serve.add_argument("--save", action="store_true", help="store what a paired phone reads live, as `live` does")
    _voice_options(serve)
    _page_options(serve)

    phones = _command(commands, "phones", "list or revoke paired phones", "phones", "phones revoke 1")
    actions = phones.add_subparsers(dest="action", metavar="ACTION")
    _command(actions, "list", "list the phones", "phones list")
    revoke = _command(actions, "revoke", "take a phone's pairing away", "phones revoke 1", "phones revoke all")
    revoke.add_argument("number", metavar="NUMBER")

    models = _command(
        commands,
        "models",
        "list or fetch voices and other models",
        "models",
        "models get",
        "models get es",
    )
    actions = models.add_subparsers(dest="action", metavar="ACTION")
    _command(actions, "list", "list the models", "models list")
    get = _command(actions, "get", "fetch models", "models get", "models get en_US-john-medium", "models get fr")
    get.add_argument("names", nargs="*", metavar="NAME", help="models or language codes; without any, your language's")

    doctor = _command(commands, "doctor", "check the devices and models, and say what to do", "doctor")
    for device in ("speaker", "mic", "camera"):
        doctor.add_argument(f"--{device}", metavar="NAME", help="check this one")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        "livereader",
        description="An offline reading machine for blind people.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    top.add_argument("--version", action=_Print, nargs=0, help="print the version")
    top.add_argument("--completion", action=_Print, choices=("bash", "zsh"), help="print a shell completion script")
    top.set_defaults(config=None)
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)
    _reading_commands(commands)
    _other_commands(commands)
    return top


def settings_of(options: argparse.Namespace) -> Settings:
    return load_settings(options.config, **{name: getattr(options, name, None) for name in _FLAGS})
