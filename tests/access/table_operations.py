from tests.access.routes import ANYONE, STAFF, Route

ROUTES = [
    Route("operations:healthz", get=ANYONE),
    Route("operations:status", get=STAFF),
    Route("operations:send_again", post=STAFF),
    Route("api:status", get=STAFF),
]
