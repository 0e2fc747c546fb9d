"""MAD, the Michigan Algorithm Decoder."""
