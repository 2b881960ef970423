"""What the dialogs of every feature use."""
