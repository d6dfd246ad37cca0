"""Put on a server's path by the tests. It reports, and stops, any attempt to reach another host."""

import sys

OWN = (None, "", "localhost", "127.0.0.1", "::1", "0.0.0.0")


def watch(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in OWN:
        print(f"OUTSIDE {host}", file=sys.stderr, flush=True)
        raise OSError("no other host may be contacted")


sys.addaudithook(watch)
