"""What the views say, as plain sentences, tables and numbers. Nothing here knows of rich, HTML or matplotlib."""
