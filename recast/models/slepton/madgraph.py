"""The parameters of cards/slepton/madgraph/ for a model point."""

from recast.models.charged_pairs.madgraph import slepton_recipe

recipe = slepton_recipe
