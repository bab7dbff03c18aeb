"""The command line. It knows the features only through their registry. Only this layer prints."""
