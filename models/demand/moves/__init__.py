"""Read demand from Odoo: what a buffer had to supply from its own stock, net of what came back.

``place``     says what is read, and turns moments into days.
``kinds``     gives every done move its kind, in SQL. Most moves need nothing more.
``to_order``  finds goods that were supplied for one order and only passed through.
``tills``     dates the sales of a till by its orders.
``returns``   takes what came back off the day on which it left.
``onward``    judges a transfer by where its goods ended.
``areas``     tells the places that goods come back from, from those that supply them.
``sales``     adds what customers wanted and did not get, if a setting asks for it.
``expiry``    finds the stock that could not be used.
``counts``    finds the stock that was only on the books.
``owners``    finds the stock that belongs to others, which has no value to the company.
``passed_on`` finds the moves whose goods went on to another buffer.
``reading``   calls them all, for the history and for the list of moves behind it.
"""
