import select

from django.db.backends.postgresql import base

SESSION_SETTINGS = (
    # Compiling a query can take many times as long as running it, and ours are all short.
    "SET jit = off;"
    # By default, a node that vanishes keeps its locks for two hours.
    "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3"
)


class DatabaseWrapper(base.DatabaseWrapper):
    def init_connection_state(self) -> None:
        super().init_connection_state()
        self.connection.execute(SESSION_SETTINGS)

    def is_usable(self) -> bool:
        """Django asks this of a kept connection at each request, and would send `SELECT 1`.

        A server that shuts down says so, or closes the socket. So an idle connection with
        nothing to read is still good, and only any other needs the query.
        """
        if self.connection is None or self.connection.closed:
            return False
        socket = select.poll()
        socket.register(self.connection.fileno(), select.POLLIN)
        return not (self.errors_occurred or socket.poll(0)) or super().is_usable()
