"""The figures behind the pictures that a statistician draws of a forecast.

All of them are worked out from a stored result, when somebody looks. Where a picture
would have no meaning, a function returns an `Omitted` that says why.
"""
