"""The colours that plots and the page share."""

# Light against dark, and blue against vermilion: apart in grey print and to the colour-blind.
PRESENT, MISSING, INK = "#a9cbe6", "#d1410c", "#1d4e79"
REQUIRED = "#f0b400"
OUTSIDE, LINE, SHARED = "#9aa3ad", "#5596c8", "#7b3fa0"  # on the page's overview

# A heat map, in even steps from minus the full weight to the full weight. Its middle is no edge.
HEAT = ("#9c2f08", "#e0692f", "#f6bd9b", "#f7f7f5", "#b7d4ea", "#5596c8", "#153f66")
