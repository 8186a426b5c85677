"""What each kind of figure shows. Nothing here knows how it will be drawn."""
