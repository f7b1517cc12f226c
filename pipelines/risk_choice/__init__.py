"""Risk choice, after Girod and Bruno, "Bank optimal portfolio risk level under various regulatory
requirements" (2011). A stylised model: the bank lends one unit, all in one class of risk.
"""
