//! The multi-modular loop of linrec: images, reconstruction, exact check.
