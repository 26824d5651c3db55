"""Icons, translations and the report template."""
