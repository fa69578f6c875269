"""From a topic's stored bytes to its messages."""

from rosbags.serde import SerdeError

from trust_observer.recordings.bags.storage import READ_ERRORS, ZSTD_MAGIC, Topic, zstd
from trust_observer.recordings.bags.types import Deserializer, deserializer

UNDECODABLE = (SerdeError, IndexError, *READ_ERRORS)


def message_deserializer(topic: Topic, first: bytes, definitions: tuple[str, ...]) -> Deserializer:
    """The first message shows whether the bag is compressed by message."""
    decode = deserializer(topic, definitions)
    return (lambda data: decode(zstd.decompress(data))) if first[:4] == ZSTD_MAGIC else decode


def inflate(data: bytes) -> bytes:
    """A message's bytes, whether or not the bag is compressed by message."""
    return zstd.decompress(data) if data[:4] == ZSTD_MAGIC else bytes(data)
