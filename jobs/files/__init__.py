"""Files in and out: reading what people save, checking it, storing it, and writing it back."""
