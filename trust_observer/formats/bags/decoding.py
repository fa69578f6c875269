"""From a topic's stored bytes to its messages."""

from rosbags.serde import SerdeError

from trust_observer.formats.bags.storage import READ_ERRORS, ZSTD_MAGIC, Topic, zstd
from trust_observer.formats.bags.types import Decoder, decoder

UNDECODABLE = (SerdeError, IndexError, *READ_ERRORS)


def message_decoder(topic: Topic, first: bytes, definitions: tuple[str, ...]) -> Decoder:
    """The first message shows whether the bag is compressed by message."""
    decode = decoder(topic, definitions)
    return (lambda data: decode(zstd.decompress(data))) if first[:4] == ZSTD_MAGIC else decode
