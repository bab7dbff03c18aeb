"""What all results share: their base class, their JSON, their files, and the audit of a saved one."""
