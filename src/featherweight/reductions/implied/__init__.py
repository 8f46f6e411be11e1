"""What a model's rows imply: bounds, and lower big-Ms. `deduction` and `outcome` check; the rest search."""
