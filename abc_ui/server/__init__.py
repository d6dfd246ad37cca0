"""The plain HTTP side of the app, which Streamlit serves beside its pages."""
