"""The stored records: data only. An unknown or infinite value is None."""
