"""The first stage: bytes become text or data, and data becomes plain lists and dicts."""
