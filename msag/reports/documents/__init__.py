"""Documents fit to sign: the orders, the reminder and the state's report."""
