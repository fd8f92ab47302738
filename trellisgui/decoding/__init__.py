"""Messages to codewords, and received words back to messages."""
