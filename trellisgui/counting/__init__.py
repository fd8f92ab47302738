"""The engine that counts walks through a trellis, by whichever method is cheapest."""
