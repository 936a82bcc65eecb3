"""The user's choices about the picture: colours, sizes, Focus and moved nodes."""
