"""What all results share: their base class, their JSON in both directions, their files, and the audit of a saved one."""
