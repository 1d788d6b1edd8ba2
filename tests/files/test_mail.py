from base64 import b64encode
from email.message import EmailMessage
from random import Random

import pytest

from livereader.document import plain_line
from livereader.exports.pdf import write_pdf
from tests.files.documents import read


def mail(subject, text):
    message = EmailMessage()
    message["Subject"] = subject
    message.set_content(text, charset="iso-8859-2", cte="base64")
    return message


def test_sender_subject_and_one_body(tmp_path):
    message = mail("Your café", "Pay 15.")
    message["From"], message["Date"] = "Zoë <z@example.org>", "Tue, 03 Mar 2026 09:15:00 +0000"
    message.add_alternative("<style>p{margin:0}</style><p>Pay <b>£15</b>.", subtype="html")
    assert read(tmp_path, bytes(message)) == [
        "list-item: From: Zoë (z@example.org)",
        "list-item: Date: 3 March 2026, 09:15",
        "heading: Subject: Your café",
        "Pay £15.",
    ]


def test_attachments_are_read_or_named(tmp_path):
    write_pdf(tmp_path / "a.pdf", "Bill", [([plain_line("The rent is due. " * 20, 1)], None)])
    message = mail("Bills", "Do środy.")
    message.add_attachment(b"Rar!\x1a\x07", "application", "octet-stream", filename="old.rar")
    message.add_attachment((tmp_path / "a.pdf").read_bytes(), "application", "octet-stream", filename="bill.pdf")
    message.add_attachment(mail("Earlier", "Thank you."))
    _, body, first, error, *rest = read(tmp_path, bytes(message))
    assert (body, first) == ("Do środy.", "heading: Attachment: old.rar") and "old.rar: It is an archive" in error
    assert rest[0] == "heading: Attachment: bill.pdf" and rest[1] == "to be recognised"
    assert rest[-2:] == ["heading: Subject: Earlier", "Thank you."]


def test_a_wrong_boundary_is_not_read_aloud(tmp_path):
    text = "Content-Type: multipart/mixed; boundary=a\n\n--b\nContent-Type: text/plain\n\nCome at six.\n--b--\n"
    assert read(tmp_path, text) == ["Come at six."]


def test_a_memo_is_not_mail_and_keeps_every_line(tmp_path):
    assert "Room: 12" in " ".join(read(tmp_path, "From: Ann\nTo: Bob\nSubject: Keys\nRoom: 12\n\nThey are here."))


def test_old_line_ends_and_padded_lines(tmp_path):
    text = "MIME-Version: 1.0\rContent-Transfer-Encoding: quoted-printable\r\rPay =C2=A31= \r5.\r"
    assert read(tmp_path, text) == ["Pay £15."]


SENTENCES = [f"Café bill {n} comes to £{n * 37}.50 in all." for n in range(1, 41)]
QUOTED = '"a"'
FORMS = [(cte, subtype) for cte in ("base64", "quoted-printable") for subtype in ("plain", "html")]


def bill(cte, subtype, line_end=b"\n"):
    """The message, and where its body begins."""
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "a@example.org", "b@example.org", "Bills"
    html = f"<html><head><title>Bills</title></head><body>{''.join(f'<p id={QUOTED}>{s}</p>' for s in SENTENCES)}"
    message.set_content(html + "</body></html>" if subtype == "html" else "\n\n".join(SENTENCES), subtype, cte=cte)
    data = bytes(message).replace(b"\n", line_end)
    return data, data.index(line_end * 2) + 2 * len(line_end)


def found_in(folder, data):
    """The sentences that are read rightly, and the errors."""
    found = read(folder, data)
    return [s for s in SENTENCES if s in " ".join(found)], " ".join(t for t in found if t.startswith("error"))


@pytest.mark.parametrize(("cte", "subtype"), FORMS)
@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_a_sound_message_is_not_called_damaged(tmp_path, cte, subtype, line_end):
    assert found_in(tmp_path, bill(cte, subtype, line_end)[0]) == (SENTENCES, "")


@pytest.mark.parametrize(("cte", "subtype"), FORMS)
def test_a_message_cut_within_a_line_is_read_up_to_there_and_the_cut_is_told(tmp_path, cte, subtype):
    data, start = bill(cte, subtype)
    for end in Random(1).sample(range(start + 100, len(data) - 30), 60):
        sentences, errors = found_in(tmp_path, data[:end])
        assert sentences == SENTENCES[: len(sentences)]
        assert len(sentences) >= len(SENTENCES) * (end - start) // (len(data) - start) - 3
        could_be_whole = subtype == "plain" and (
            data[end - 1 : end] in b".\n" or read(tmp_path, data[:end])[-1][-1] == "."
        )
        assert "cut short" in errors or could_be_whole, data[:end][-40:]


@pytest.mark.parametrize(("cte", "subtype"), FORMS)
def test_changed_bytes_cost_only_the_words_that_they_hit_and_are_told(tmp_path, cte, subtype):
    data, _ = bill(cte, subtype)
    random = Random(2)
    for _ in range(60):
        changed = bytearray(data)
        for at in random.sample(range(data.index(b"\n\n") + 2, len(data)), 2):
            changed[at] = random.choice([*range(8), *range(128, 194)])
        sentences, errors = found_in(tmp_path, bytes(changed))
        assert len(sentences) >= len(SENTENCES) - 8 and "is damaged" in errors, changed


@pytest.mark.parametrize("cte", ["base64", "quoted-printable"])
def test_a_changed_byte_among_the_headers_costs_no_sentence(tmp_path, cte):
    data, start = bill(cte, "html")
    for at in range(start):
        sentences, errors = found_in(tmp_path, data[:at] + b"\x99" + data[at + 1 :])
        assert sentences == SENTENCES or "damaged" in errors, data[:at]


def test_a_lost_sign_of_base64_does_not_garble_what_follows(tmp_path):
    data, start = bill("base64", "plain")
    for at in Random(3).sample([at for at in range(start, len(data) - 80) if data[at] != 10], 30):
        sentences, errors = found_in(tmp_path, data[:at] + data[at + 1 :])
        assert len(sentences) >= len(SENTENCES) - 3 and "is damaged" in errors


def test_a_digit_that_was_hit_is_unclear_and_not_another_digit(tmp_path):
    head = b"MIME-Version: 1.0\nContent-Transfer-Encoding: base64\n\n"
    assert read(tmp_path, head + b64encode(b"Take  250 mg.").replace(b"MjUw", b"M*Uw"))[1:] == ["Take \ufffd mg."]


def test_of_two_forms_the_undamaged_one_is_read(tmp_path):
    message = mail("Rent", "Pay 15 by Friday.")
    message.add_alternative("<p>Pay <b>15</b> by Friday.</p>" + " " * 300, subtype="html")
    data = bytes(message)
    subject, body, error = read(tmp_path, data[: data.index(b"</b>")])
    assert (subject, body) == ("heading: Subject: Rent", "Pay 15 by Friday.") and "cut short" in error


def test_a_damaged_first_boundary_does_not_hide_the_first_part(tmp_path):
    parts = "--\x99\nContent-Type: text/plain\n\nCome at six.\n--b\n\nBring tea.\n--b--\n"
    error, *found = read(tmp_path, "Content-Type: multipart/mixed; boundary=b\n\n" + parts)
    assert "is damaged" in error and found == ["Come at six.", "Bring tea."]


@pytest.mark.parametrize("cte", ["base64", "quoted-printable"])
def test_no_cut_or_stray_byte_in_a_message_of_several_parts_loses_a_sentence_untold(tmp_path, cte):
    message = EmailMessage()
    message["From"] = "a@example.org"
    message.set_content(SENTENCES[0], cte=cte)
    message.add_alternative(f"<p>{SENTENCES[0]}</p>", subtype="html", cte=cte)
    message.set_boundary("inner")
    message.add_attachment(SENTENCES[1], filename="a.txt", cte=cte)
    message.set_boundary("outer")
    data = bytes(message)
    for at in range(data.index(b"\n\n"), len(data) - 2, 3):
        for damaged in (data[:at], data[:at] + b"\x99" + data[at + 1 :]):
            sentences, errors = found_in(tmp_path, damaged)
            assert "reader failed" not in errors and (errors or sentences == SENTENCES[:2]), damaged


def test_an_encrypted_message_does_not_end_its_mailbox(tmp_path):
    opening = "From a@example.org Tue Mar 3 09:15:00 2026\nMIME-Version: 1.0\nContent-Type: "
    error, text = read(tmp_path, f"{opening}application/pkcs7-mime\n\nAAAA\n{opening}text/plain\n\nCome at six.\n")
    assert "encrypted" in error and text == "Come at six."


def test_a_small_picture_in_a_plain_message_is_named(tmp_path):
    message = mail("Map", "Here it is.")
    message.add_attachment(b"GIF89a", "image", "gif", disposition="inline", cid="<map>")
    assert read(tmp_path, bytes(message))[1:] == ["Here it is.", "picture:"]
