"""The functions and the result objects that `recast` offers, and on which the commands rest."""
