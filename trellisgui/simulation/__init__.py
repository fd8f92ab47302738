"""Error rates of maximum-likelihood decoding, measured by random trials."""
