"""Only the owner gets in. Every request here goes to the server that the tests start."""

import socket
from contextlib import closing
from http.client import HTTPConnection

import pytest

import sifsga
from sifsga.app.server import serve
from sifsga.reading.grids.limits import MOST_BYTES

FORM = {"Content-Type": "multipart/form-data; boundary=edge"}


def send(server, path="/", method="GET", body=None, **headers):
    with closing(HTTPConnection(server.host, timeout=60)) as connection:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        response.text = response.read().decode(errors="replace")
        return response


def upload(name):
    head = f'--edge\r\nContent-Disposition: form-data; name="files"; filename="{name}"\r\n\r\n'
    return f"{head}job,Saw\nA,1\nB,2\n\r\n--edge--\r\n".encode()


def stored_files(server):
    return {path for path in server.folder.parent.rglob("*") if path.is_file()}


def test_the_token_sets_a_cookie_that_scripts_cannot_read(server):
    assert server.host.startswith("127.0.0.1:") and len(server.token) >= 40
    cookie = send(server, f"/?token={server.token}").getheader("Set-Cookie")
    assert "HttpOnly" in cookie and "SameSite" in cookie
    assert send(server, Cookie=cookie.partition(";")[0]).status == 200
    assert send(server, Cookie=cookie.partition(";")[0][:-1]).status == 403


@pytest.mark.parametrize("query", ["", "?token=", "?token=wrong", "?token=%C3%A9%FF"])
def test_a_request_without_the_token_gets_403(server, query):
    before = stored_files(server)
    for path in ("/", "/static/app.css", "/report/gantt.js", "/plans/any", "/no/such/page"):
        response = send(server, path + query)
        assert response.status == 403 and not response.getheader("Set-Cookie")
    assert send(server, "/drafts" + query, "POST", upload("a.csv"), **FORM).status == 403
    assert stored_files(server) == before


@pytest.mark.parametrize(
    ("header", "value", "status"),
    [
        ("Host", "localhost:{port}", 200),
        ("Host", "other.example", 403),
        ("Host", "other.example:{port}", 403),
        ("Host", "127.0.0.1.other.example:{port}", 403),
        ("Host", "127.0.0.1:1", 403),
        ("Origin", "http://127.0.0.1:{port}", 200),
        ("Origin", "http://127.0.0.1:1", 403),
        ("Origin", "http://other.example", 403),
        ("Origin", "null", 403),
    ],
)
def test_a_foreign_host_or_origin_gets_403_despite_the_token(server, header, value, status):
    headers = {header: value.format(port=server.host.partition(":")[2])}
    assert send(server, f"/?token={server.token}", **headers).status == status
    posted = send(server, f"/drafts?token={server.token}", "POST", upload("a"), **FORM, **headers)
    assert posted.status == (303 if status == 200 else 403)


def test_the_ticket_for_the_browser_works_once(user):
    path = f"/?token={user.guard.ticket}"
    clients = [user.client.application.test_client() for _ in range(2)]
    assert [client.get(path).status_code for client in clients] == [200, 403]
    assert clients[0].get("/").status_code == 200


@pytest.mark.parametrize("name", ["../../../up.csv", "..\\\\..\\\\up.csv", "{tmp}/up.csv", "ta001"])
def test_the_name_of_an_upload_never_becomes_a_path(server, name):
    before = stored_files(server)
    name = name.format(tmp=server.folder.parent.as_posix())
    response = send(server, f"/drafts?token={server.token}", "POST", upload(name), **FORM)
    assert "2 orders" in send(server, f"{response.getheader('Location')}?token={server.token}").text
    new = stored_files(server) - before
    assert new and all(path.parent.parent == server.folder / ".app" for path in new)
    assert not any(word in path.name for path in new for word in ("up", "ta001"))


def test_an_address_reaches_no_other_file(server):
    for path in ("/plans/..", "/plans/%2e%2e/report.html", "/drafts/..%2fx", "/report/data.py"):
        assert send(server, f"{path}?token={server.token}").status == 404


def test_an_upload_above_the_limit_is_refused_before_it_is_read(server):
    """The body never comes, so a server that waited for it would not answer."""
    length = {"Content-Length": str(2 * MOST_BYTES)}
    response = send(server, f"/drafts?token={server.token}", "POST", b"--edge", **FORM, **length)
    assert response.status == 413 and "more than 50 MB" in response.text


def test_the_policy_allows_nothing_from_elsewhere(server):
    for path in (f"/?token={server.token}", "/"):
        policy = send(server, path).getheader("Content-Security-Policy")
        sources = {name: rest for name, *rest in map(str.split, policy.split(";"))}
        assert sources.pop("default-src") == sources.pop("frame-ancestors") == ["'none'"]
        sources.pop("style-src-attr")
        assert {each for rest in sources.values() for each in rest} == {"'self'", "'none'"}


def test_a_port_in_use_gets_one_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(sifsga.InputError) as error:
        serve(tmp_path, taken.getsockname()[1], opens_browser=False)
    assert "Choose another port" in str(error.value)
