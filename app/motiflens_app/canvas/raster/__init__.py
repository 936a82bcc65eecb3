"""Drawing lines and discs into an image, or recording them as SVG."""
