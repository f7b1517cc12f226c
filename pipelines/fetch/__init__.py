"""Downloads from publishers into the inbox. Nothing else in bankcap uses the network."""
