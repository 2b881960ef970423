"""The stored purchase plan."""
