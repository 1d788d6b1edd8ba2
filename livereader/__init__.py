"""An offline reading machine for blind people."""

__all__: list[str] = []
