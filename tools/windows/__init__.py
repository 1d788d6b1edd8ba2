"""`make windows`: the Windows builds of Python and of the wheels, under Wine."""
