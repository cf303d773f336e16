"""A workbook's sheets: which holds the times, and what Settings, Machines and Setups state."""
