"""What runs in the browser's worker. Streamlit cannot, so these few modules stand in for it."""
