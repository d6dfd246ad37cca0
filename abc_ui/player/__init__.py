"""What the player is sent. Python decides every value and word; web/ only shows them."""
