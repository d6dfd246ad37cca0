"""Learn's guided tour, as data. It needs no Streamlit: player/web/tour/ shows it."""
