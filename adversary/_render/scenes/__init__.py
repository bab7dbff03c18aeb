"""Pictures of profiles in any space. A scene is laid out once, and then drawn by matplotlib or written as TikZ.

`embedding` puts a space on the page, `cast` says what each agent's marker shows, `panel` places markers and labels
where they hide nothing, and `compose` sets the panels out with their captions and key.
"""
