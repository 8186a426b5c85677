"""The Streamlit side: shared parts here, and the body of each page in `views`."""
