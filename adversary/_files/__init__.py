"""Reading profiles, saved results and other text, and writing files safely."""
