"""What every page shares: route classes, forms, filters and error pages."""
