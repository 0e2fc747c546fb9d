"""The report, and the parts of it that the workbench and notebooks show too."""
