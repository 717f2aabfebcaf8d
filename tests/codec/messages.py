"""Builds messages bit by bit from the specifications' tables, without the codec's own layouts."""

BCH_1 = "1001101101100111100011"
BCH_2 = "1010100111001"
BCH_SECOND = "1110001111110101110000101110111110011110010010111"

SHORT = "5076E92A3A000E0B31A110"
USER_LOCATION = "D076E92A3A000E08C90224D9092190"
STANDARD = "90934AB0D63BC2427D28B71744D901"
IN_FLIGHT = "907912547409D0922E56EEDB181219"
WITH_OPERATOR = "907912547409D0922E56EE0070D73E"
CANCELLATION = "90791254743F5FD737BB8F1E0F01EE"
SECOND = "0BB8423D41E13631984912D892A3A01C3403FFF0040304002D863A62037F381"
EXAMPLES = (SHORT, USER_LOCATION, STANDARD, IN_FLIGHT, WITH_OPERATOR, CANCELLATION, SECOND)


def binary(digits):
    return f"{int(digits, 16):0{4 * len(digits)}b}"


def hexadecimal(bits):
    bits = bits.replace(" ", "")
    return f"{int(bits, 2):0{len(bits) // 4}X}"


def protected(data, generator):
    rest = [int(bit) for bit in data] + [0] * (len(generator) - 1)
    for start in range(len(data)):
        if rest[start]:
            for offset, bit in enumerate(generator):
                rest[start + offset] ^= int(bit)
    return data + "".join(map(str, rest[len(data) :]))


def changed(message, changes):
    """The message with new bits from each numbered bit on, and check bits to suit."""
    first_bit = -1 if len(message) == 63 else 25
    bits = binary(message)
    for number, new in changes.items():
        start, new = number - first_bit, new.replace(" ", "")
        bits = bits[:start] + new + bits[start + len(new) :]
    if len(message) == 63:
        return hexadecimal(bits[:2] + protected(bits[2:204], BCH_SECOND))
    tail = protected(bits[82:108], BCH_2) if len(message) == 30 else bits[82:]
    return hexadecimal(protected(bits[:61], BCH_1) + tail)


def flipped(message, numbers):
    last_bit = {22: 112, 30: 144, 63: 250}[len(message)]
    return f"{int(message, 16) ^ sum(1 << last_bit - n for n in numbers):0{len(message)}X}"
