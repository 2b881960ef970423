"""What is done to a history before it is forecast, and the account of it."""
