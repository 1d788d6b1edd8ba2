def checked_totals(page, found):
    return found
