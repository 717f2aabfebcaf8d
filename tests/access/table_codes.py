from tests.access.routes import ANYONE, Route
from tests.codec.messages import IN_FLIGHT

FIXED_ELT = {"type": "AF", "mark": "CS-DZZ", "type_approval": 112}

ROUTES = [
    Route("public:decode", get=ANYONE),
    Route("public:decode", get=ANYONE, query={"hex": IN_FLIGHT}),
    Route("public:code", get=ANYONE, query={"type": "S"}),
    Route("public:code", get=ANYONE, query=FIXED_ELT),
    Route("api:decode", get=ANYONE, query={"hex": IN_FLIGHT}),
    Route("api:decode_fields", get=ANYONE, query={"hex": IN_FLIGHT}),
    Route("api:coding", get=ANYONE, query=FIXED_ELT),
]
