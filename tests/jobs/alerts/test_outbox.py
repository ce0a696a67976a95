"""Alerts and the heartbeat, against local servers."""

import base64
import email
import email.policy
import socketserver
import threading

import pytest

from tests.office import MONDAY, QUICKLY, TUESDAY


def test_a_quiet_night_sends_no_alert_but_calls_the_heartbeat(office, inbox):
    office.add_work("A")
    office.add_work("CAN_WAIT", operation="DIVE")
    office.plan()
    assert (inbox.alerts, inbox.beats) == ([], 1)


def test_urgent_and_due_work_left_out_is_announced_with_its_reason(office, inbox):
    office.add_work("LEAK", operation="DIVE", priority="urgent")
    office.add_work("LATE", minutes=900, due_date=TUESDAY)
    office.plan()
    assert inbox.titles == ["The plan for 2027-01-12 needs attention"]
    assert "Urgent work left out:\n- LEAK (no_skill)" in inbox.text
    assert "Due work left out:\n- LATE (too_long)" in inbox.text


def test_the_summary_carries_the_pdf(office, inbox):
    office.set(alert_summary=True)
    office.plan()
    ((attachment,),) = [alert["attachments"] for alert in inbox.alerts]
    assert base64.b64decode(attachment["base64"]) == (office.sheets / f"{TUESDAY}/all-teams.pdf").read_bytes()


def test_a_failed_alert_fails_no_plan_leaks_no_secret_and_is_sent_later(office, inbox, start_daemon):
    inbox.status = 500
    office.add_work("LEAK", operation="DIVE", priority="urgent")
    said = office.run("plan", *QUICKLY)
    assert "Could not send" in said.err
    assert "heartbeat URL could not be called" in said.err
    assert "s3cret" not in said.err
    assert "t0ken" not in said.err
    inbox.status = 200
    office.at(MONDAY, "15:01")
    daemon = start_daemon()
    daemon.make_a_round()
    daemon.make_a_round()
    assert inbox.titles.count("The plan for 2027-01-12 needs attention") == 1


def test_a_database_that_is_down_is_announced_without_its_password(office, inbox, tmp_path):
    office.set(database_url=f"postgresql://me:hunter2@/crewroute?host={tmp_path}")
    said = office.run("plan", status=1)
    assert "Cannot reach the database" in inbox.text
    assert "hunter2" not in said.err + inbox.text
    assert inbox.beats == 0


def test_an_alert_url_that_apprise_cannot_use_stops_the_start(office):
    office.set(alert_urls="pigeon://user:hunter2@localhost")
    said = office.run("run", status=2)
    assert "alert_urls" in said.err
    assert "hunter2" not in said.err


class _MailReceiver(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                text = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.mails.append(email.message_from_bytes(text, policy=email.policy.default))
            self.wfile.write(b"250 ok\r\n")


@pytest.fixture
def mails(office):
    with socketserver.TCPServer(("127.0.0.1", 0), _MailReceiver) as server:
        server.mails = []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        port = server.server_address[1]
        office.set(alert_urls=f"mailto://127.0.0.1:{port}?from=crewroute@example.com&to=boss@example.com")
        yield server.mails
        server.shutdown()


def test_users_text_stays_text_in_a_mail(office, mails):
    office.set(company="Acme\r\nBcc: spy@example.com")
    office.add_work("<b>LEAK</b>", operation="DIVE", priority="urgent")
    office.plan()
    (mail,) = mails
    assert mail["Bcc"] is None
    assert mail["Subject"].startswith("Acme Bcc: spy@example.com: The plan")
    assert [part.get_content_type() for part in mail.walk()] == ["text/plain"]
    assert "<b>LEAK</b>" in mail.get_content()
