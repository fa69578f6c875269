"""Messages of types that no installed package defines."""

from rosbags.typesys import Stores, get_types_from_msg, get_typestore


def custom(kind, definition, *values):
    store = get_typestore(Stores.EMPTY)
    store.register(get_types_from_msg(definition, kind))
    return store.types[kind](*values)
