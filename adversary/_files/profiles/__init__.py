"""Profiles as people type and save them. Start at `reading` for one profile, or at `several`.

The forms    `notation` is one line, `table` a CSV file, `lists` one list a field, and `agents` one record an agent.
The fields   `agent_fields` says what a model asks for. `headings` and `columns` find where a file gives it.
The values   `cells` are single values, and `elements` those of a domain, which may have `brackets`. `caps` mends an α
             that was rounded up.
"""
