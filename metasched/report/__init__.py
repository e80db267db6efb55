"""What a user sees.

`content` decides what is said of each outcome. `terminal`, `pages` and `figures` each show it in one medium, in a
module of the same name. `text`, `times` and `colours` serve them all.
"""
