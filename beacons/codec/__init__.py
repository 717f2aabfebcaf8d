"""406 MHz beacon IDs and messages of both generations, decoded and encoded.

Follows C/S T.001 issue 4 revision 12 and C/S T.018 issue 1 revision 12 (October 2024).
"""

from beacons.codec._allocations import (
    address_blocks_of,
    country_codes_of,
    country_of_code,
    state_of_address,
)
from beacons.codec._decoded import Band, BeaconKind, Decoded, Homing, Identity, Protocol
from beacons.codec._describing import describe, format_position, summary
from beacons.codec._diagram import BitField, bit_fields
from beacons.codec._encoding import (
    encode_elt_dt_address,
    encode_elt_dt_operator,
    encode_elt_dt_serial,
    encode_location_address,
    encode_location_operator,
    encode_location_serial,
    encode_national_location,
    encode_second_generation,
    encode_user_address,
    encode_user_mark,
    encode_user_operator,
    encode_user_serial,
    encode_user_test,
)
from beacons.codec._errors import DecodeError, EncodeError
from beacons.codec._input import MAX_INPUT_LENGTH, checksum, clean_hex, decode

__all__ = [
    "MAX_INPUT_LENGTH",
    "Band",
    "BeaconKind",
    "BitField",
    "DecodeError",
    "Decoded",
    "EncodeError",
    "Homing",
    "Identity",
    "Protocol",
    "address_blocks_of",
    "bit_fields",
    "checksum",
    "clean_hex",
    "country_codes_of",
    "country_of_code",
    "decode",
    "describe",
    "encode_elt_dt_address",
    "encode_elt_dt_operator",
    "encode_elt_dt_serial",
    "encode_location_address",
    "encode_location_operator",
    "encode_location_serial",
    "encode_national_location",
    "encode_second_generation",
    "encode_user_address",
    "encode_user_mark",
    "encode_user_operator",
    "encode_user_serial",
    "encode_user_test",
    "format_position",
    "state_of_address",
    "summary",
]
