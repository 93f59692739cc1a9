"""The colour names that label a table, each in a shade that shows on light and dark alike."""

COLOURS = {
    "RED": "#e5383b",
    "YELLOW": "#b59a00",
    "BLUE": "#2f7fff",
    "GREEN": "#1f9e45",
    "ORANGE": "#e8710a",
    "PURPLE": "#a259ff",
    "PINK": "#e8589e",
    "BROWN": "#a8693a",
    "CYAN": "#00a0b8",
    "GREY": "#808080",
    "GOLD": "#c08a00",
    "TEAL": "#0f9488",
    "LIME": "#65a30d",
    "CORAL": "#e9634b",
    "VIOLET": "#8b6cf0",
    "OLIVE": "#8a8a24",
}
