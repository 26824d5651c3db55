"""Finding what a reviewer should look at: doubtful places, and beats grouped by shape."""
