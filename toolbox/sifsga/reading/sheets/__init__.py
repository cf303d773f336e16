"""A workbook's sheets: which holds the times, and what those named Settings, Machines and Setups state."""
