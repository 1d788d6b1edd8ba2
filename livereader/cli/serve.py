"""`serve`: the phone page."""

import argparse
import asyncio

from livereader.cli.options import settings_of
from livereader.errors import InputError
from livereader.events import Events
from livereader.startup import page_resources, warmed_voices
from livereader.system import on_termination
from livereader.web.server import ServerOptions, serving


async def _serve(options: argparse.Namespace, events: Events) -> None:
    if not all(0 <= port < 1 << 16 for port in (options.port, options.https_port or 0)):
        raise InputError("The port must be a number from 0 to 65535.")
    if options.key and not options.certificate:
        raise InputError("A key needs its certificate. Add: --certificate FILE")
    resources, stop = page_resources(settings_of(options), events), asyncio.Event()
    voices, _ = await asyncio.gather(
        resources.workers.speech(warmed_voices, resources.settings, False),
        resources.workers.vision(resources.ocr.warm_up),
    )
    on_termination(stop.set)
    own = ServerOptions(options.host, options.port, options.https_port, options.certificate, options.key, options.save)
    async with serving(resources, voices, own) as (plain, secure):
        print(f"Open {plain}", flush=True)
        if secure:
            print(f"For live reading and the library, a phone needs {secure}", flush=True)
        if "token=" in (link := secure or plain):
            import segno

            print("Or scan the QR code below with the phone. Whoever has the link can use the reader.")
            segno.make(link).terminal(compact=True)
            print("End of the QR code. Press Control C to stop.", flush=True)
        else:
            print("Only this computer can open it. For a phone, add: --host 0.0.0.0", flush=True)
        await stop.wait()


def run(options: argparse.Namespace, events: Events) -> None:
    asyncio.run(_serve(options, events))
