format: 1
description: An SLHA spectrum or parameter card; give the file in place of a card
precision: 5%
events: 2000        # for each sample
