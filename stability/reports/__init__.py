"""Results become tables, drawings and documents. Computes nothing."""
