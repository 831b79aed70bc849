format: 1
description: An SLHA spectrum or parameter card; give the file in place of a card
events: 2000        # for each sample
