"""Pictures of profiles in any space. A scene is laid out once, and then drawn by matplotlib or written as TikZ.

Start at `compose`, which turns each `panel` into a `scene` and adds the captions and the key. `embedding` puts the
space on the page, and `marks` says what each agent's marker shows. `placement` puts markers and labels where they hide
nothing, on a `sheet` that knows where there is room.
"""
