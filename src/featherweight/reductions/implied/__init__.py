"""What a model's rows imply: bounds, and lower big-Ms.

`replay`, `deduction` and `outcome` check a witness. The other files search for one.
"""
