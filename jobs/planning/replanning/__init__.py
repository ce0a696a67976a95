"""Changes a plan that teams already hold."""
