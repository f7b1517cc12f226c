"""`bankcap explain`: one bank, step by step. It only reads the warehouse, and so starts quickly."""
