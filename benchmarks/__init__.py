"""The measurements behind docs/. Run each from the project's root, on an idle machine."""
