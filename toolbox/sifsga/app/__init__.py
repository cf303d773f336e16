"""The local page of `sifsga app`: a thin front on `read`, `plan` and the writers."""
