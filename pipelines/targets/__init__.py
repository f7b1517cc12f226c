"""Capital targets, after Memmel and Raupach, "Do banks adjust their capital ratios?"."""
