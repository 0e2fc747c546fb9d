"""What teaching needs: machine words taken apart, the report and the workbench."""
