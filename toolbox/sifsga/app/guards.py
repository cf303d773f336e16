"""Lets in only the page's owner: by the token, the `Host` and the `Origin`."""

import secrets

from flask import Flask, Response, abort, g, request

HEADERS = {
    # The report's tables and legend have style attributes, which can load nothing under this.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; "
        "img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "
        "frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_REFUSAL = (
    "This page is only for whoever started it.\n\n"
    "If that is you, open the whole address that sifsga showed when it started. The address is new "
    "each time. Your plans are safe.\n"
)


class Guard:
    """Answers 403 unless a request has the token, and comes from the page at this `port`.

    Attributes:
        token: The secret, in the query as `token`, or in the cookie that such a request sets.
        ticket: Stands for the token, once. The browser is started with it, since other users of
            the computer can see a program's arguments.
    """

    def __init__(self, port: int) -> None:
        self.token = secrets.token_urlsafe(32)
        self.ticket = secrets.token_urlsafe(32)
        self._cookie = f"sifsga-{port}"  # a browser sends a host's cookies to all its ports
        names = ("127.0.0.1", "localhost")
        self._hosts = {name if port == 80 else f"{name}:{port}" for name in names}

    def protect(self, app: Flask) -> None:
        """Check each of the application's requests before anything else, its body included."""
        app.before_request(self._check)
        app.after_request(self._add_headers)

    def _check(self) -> None:
        host = request.headers.get("Host")
        own_origin = f"http://{host}"
        is_local = host in self._hosts and request.headers.get("Origin", own_origin) == own_origin
        if not (is_local and self._has_token()):
            abort(Response(_REFUSAL, 403, mimetype="text/plain"))

    def _has_token(self) -> bool:
        given = request.args.get("token", "")
        is_ticket = _is_equal(given, self.ticket)
        if is_ticket:
            self.ticket = secrets.token_urlsafe(32)
        g.needs_cookie = is_ticket or _is_equal(given, self.token)
        return g.needs_cookie or _is_equal(request.cookies.get(self._cookie, ""), self.token)

    def _add_headers(self, response: Response) -> Response:
        response.headers.update(HEADERS)
        if g.get("needs_cookie"):
            response.set_cookie(self._cookie, self.token, httponly=True, samesite="Lax")
        return response


def _is_equal(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())
