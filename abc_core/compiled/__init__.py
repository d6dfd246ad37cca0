"""The engine's own functions, handed to Numba. Imported only when speed is wanted."""
