"""Questions about many days or many buffers: replay, what if and monitoring."""
