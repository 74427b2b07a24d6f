"""Each solver takes a Monitor with its Model, and offers plans and bounds to it."""
