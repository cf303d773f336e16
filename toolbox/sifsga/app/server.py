"""`serve`: runs the page on the loopback address until Ctrl-C."""

import logging
import socket
import threading
import warnings
import webbrowser
from pathlib import Path

from werkzeug.serving import make_server

from sifsga.app.application import make_application
from sifsga.app.guards import Guard
from sifsga.app.searches import Searches
from sifsga.app.store import Store
from sifsga.support.atomic import check_writable
from sifsga.support.errors import InputError, InputWarning, check_between

HOST = "127.0.0.1"
USUAL_PORT = 8642


def serve(folder: Path, port: int | None, opens_browser: bool) -> None:
    """Print the page's address, and answer its requests.

    Args:
        folder: The directory of the plans. It is made when the first file is dropped.
        port: 0 takes any that is free. None takes the usual one, or if that is in use, any.
        opens_browser: Whether to show the page in the user's browser.

    Raises:
        InputError: If the directory cannot be written, or the port cannot be used.
    """
    check_writable(folder)
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    warnings.simplefilter("ignore", InputWarning)  # the pages show them
    searches = Searches()
    with _listen(port) as listener:
        port = listener.getsockname()[1]
        guard = Guard(port)
        application = make_application(Store(folder.absolute()), searches, guard)
        server = make_server(HOST, port, application, threaded=True, fd=listener.fileno())
    address = f"http://{HOST}:{port}/?token="
    print(f"The page is at {address}{guard.token}")
    print(f"Plans are kept in {folder}. Leave this window open; Ctrl-C ends the page.", flush=True)
    if opens_browser:
        threading.Thread(target=webbrowser.open, args=[address + guard.ticket], daemon=True).start()
    searches.begin()
    server.serve_forever()  # it returns at Ctrl-C
    searches.end()


def _listen(port: int | None) -> socket.socket:
    check_between("The port", port or 0, 0, 65535)
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listen(0)
        cause = (error.strerror or "").partition(" (")[0]
        raise InputError(f"Cannot listen on port {port}: {cause}. Choose another port.") from None
