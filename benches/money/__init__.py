"""Cases with a budget or a number of servers, and their check."""
