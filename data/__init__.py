"""The bundled sample of fictional banks."""
