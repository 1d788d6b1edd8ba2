"""HTTPS, without which a browser gives no camera: with the user's certificate, or one that is made here and kept."""

import ipaddress
import ssl
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from livereader.errors import InputError
from livereader.places import data_folder, private_folder, replacing

_LIFE, _RENEWED = timedelta(days=800), timedelta(days=30)  # Apple allows 825 days


def _general_name(name: str) -> x509.GeneralName:
    with suppress(ValueError):
        return x509.IPAddress(ipaddress.ip_address(name.strip("[]")))
    return x509.DNSName(name.encode("idna").decode())


def _made(names: list[x509.GeneralName]) -> bytes:
    """It can sign no other certificate, so a phone that trusts it trusts nothing else by it."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC) - timedelta(days=1)
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "livereader")])
    certificate = (
        x509.CertificateBuilder(subject, subject, key.public_key(), x509.random_serial_number(), now, now + _LIFE)
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return certificate.public_bytes(pem) + secret


def own_certificate(names: Iterable[str]) -> Path:
    """With its key. Each new one makes every phone ask again, so one is kept while it serves. Raises OSError."""
    path, wanted, held = data_folder() / "certificate.pem", [*map(_general_name, names)], list[x509.GeneralName]()
    with suppress(OSError, ValueError, x509.ExtensionNotFound):
        certificate = x509.load_pem_x509_certificate(path.read_bytes())
        serialization.load_pem_private_key(path.read_bytes(), None)
        held = list(certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value)
        if set(wanted) <= set(held) and certificate.not_valid_after_utc > datetime.now(UTC) + _RENEWED:
            return path
    private_folder(path.parent)
    with replacing(path, private=True) as partial:
        partial.write_bytes(_made(list(dict.fromkeys(wanted + held))))
    return path


def context_for(certificate: Path, key: Path | None) -> ssl.SSLContext:
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(certificate, key, password="")
    except OSError as error:
        raise InputError(
            f"The certificate {certificate} cannot be used. Give a PEM file, and its key without a password."
        ) from error
    return context
