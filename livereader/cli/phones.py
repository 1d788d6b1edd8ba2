"""`phones`: list the paired phones, and revoke one or all."""

import argparse

from livereader.errors import InputError
from livereader.events import Events
from livereader.web.pairing import keep_paired, paired_phones


def run(options: argparse.Namespace, events: Events) -> None:
    phones = paired_phones()
    numbered = {str(number): key for number, key in enumerate(phones, 1)}
    if options.action != "revoke":
        for number, key in numbered.items():
            print(f"{number}: {phones[key]}")
        if not phones:
            events.note("No phone is paired.")
    elif options.number == "all" or options.number in numbered:
        keep_paired({key: phones[key] for number, key in numbered.items() if options.number not in (number, "all")})
        print("Revoked. If serve is running, start it again, so that its old link no longer pairs.")
    else:
        raise InputError(f"There is no phone {options.number}. For the numbers, run: livereader phones list")
