"""One plain coroutine a file. Stages move work between queues and hold no algorithm."""
