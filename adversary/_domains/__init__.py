"""What a mechanism takes and gives: profiles of agents, and outcomes."""
