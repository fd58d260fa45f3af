"""The local page: a calculator and a workbench, as thin shells over the public API."""
