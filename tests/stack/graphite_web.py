"""Serves Debian's graphite-web on a loopback port, in place of Apache."""

import sys
from wsgiref.simple_server import WSGIRequestHandler, make_server

from graphite.wsgi import application


class Quiet(WSGIRequestHandler):
    def log_message(self, *_):
        pass


port = int(sys.argv[1])
server = make_server("127.0.0.1", port, application, handler_class=Quiet)
server.serve_forever()
