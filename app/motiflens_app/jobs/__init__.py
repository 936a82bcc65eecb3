"""Running slow things on threads, and telling the user how they went."""
